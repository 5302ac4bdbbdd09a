// Compares the lowered syntax of every Go file under the given folders with go/parser's.

import { readFileSync } from 'node:fs';
import { loadParser } from '../../server/src/syntax/parser';
import { WASM_FILES } from '../support/wasm';
import { compareWithGo, goFilesIn } from './compare';

async function main(folders: readonly string[]): Promise<number> {
  if (folders.length === 0) {
    console.error('usage: tsx tools/syntax-check/main.ts FOLDER...');
    return 2;
  }
  await loadParser({ runtime: readFileSync(WASM_FILES.runtime), grammar: readFileSync(WASM_FILES.grammar) });
  const { files, declarations, rejected, differences } = await compareWithGo(folders.flatMap(goFilesIn));
  for (const difference of differences) console.log(difference);
  console.log(`${differences.length} differences in ${declarations} declarations of ${files} files`);
  console.log(`${rejected} more files have errors for go/parser`);
  return differences.length === 0 ? 0 : 1;
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
