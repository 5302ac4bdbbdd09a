import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The parser's two modules, which the build puts beside the bundle. */
export function readWasmFiles(): { runtime: Uint8Array; grammar: Uint8Array } {
  return {
    runtime: readFileSync(join(__dirname, 'web-tree-sitter.wasm')),
    grammar: readFileSync(join(__dirname, 'tree-sitter-go.wasm')),
  };
}

/** One line for the user, where those modules cannot be read or started. */
export function parserFailureText(error: unknown): string {
  const [line = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
  // Emscripten wraps the cause in advice for its own developers.
  const cause = /^Aborted\((.*)\)\. /.exec(line)?.[1] ?? line;
  const remedy = /memory/i.test(cause)
    ? 'raise the limit on virtual memory (ulimit -v)'
    : 'reinstall embedsight, and run Node with WebAssembly enabled';
  return `the parser cannot start (${cause}); ${remedy}`;
}
