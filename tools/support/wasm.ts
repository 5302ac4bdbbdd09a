import { projectPath } from './project';

/** The two WebAssembly files of the parser, in their packages. */
export const WASM_FILES = {
  runtime: projectPath('node_modules/web-tree-sitter/web-tree-sitter.wasm'),
  grammar: projectPath('node_modules/tree-sitter-go/tree-sitter-go.wasm'),
} as const;
