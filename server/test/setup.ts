import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { loadParser } from '../src/syntax/parser/parser';

const { resolve } = createRequire(import.meta.url);

await loadParser({
  runtime: readFileSync(resolve('web-tree-sitter/web-tree-sitter.wasm')),
  grammar: readFileSync(resolve('tree-sitter-go/tree-sitter-go.wasm')),
});
