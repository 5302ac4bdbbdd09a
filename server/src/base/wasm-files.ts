import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The parser's two modules, which the build puts beside the bundle. */
export function readWasmFiles(): { runtime: Uint8Array; grammar: Uint8Array } {
  return {
    runtime: readFileSync(join(__dirname, 'web-tree-sitter.wasm')),
    grammar: readFileSync(join(__dirname, 'tree-sitter-go.wasm')),
  };
}
