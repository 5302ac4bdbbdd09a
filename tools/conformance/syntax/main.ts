// Measures the syntax layer on real code.
//   trees:  compares every lowered tree with go/parser's.
//   typing: simulates typing, and compares the answers elsewhere in the file before and after.

import { parseArgs } from 'node:util';
import { startParser } from '../../support/product';
import { runTool } from '../../support/project';
import { compareWithGo } from './compare';
import { goFilesOf } from './files';
import { simulateTyping } from './typing';

const USAGE =
  'usage: npm run syntax-check -- trees|typing [--every N] [--seed N] [--misses] CORPUS|FOLDER...';

async function checkTrees(paths: readonly string[]): Promise<boolean> {
  const { files, declarations, rejected, markedWrong, differences } = await compareWithGo(paths);
  for (const difference of differences) console.log(difference);
  console.log(`${differences.length} differences in ${declarations} declarations of ${files} files`);
  console.log(`${markedWrong} more lie in code that Go's tests mark with ERROR`);
  console.log(`${rejected} more files have errors for go/parser`);
  return differences.length === 0;
}

function checkTyping(paths: readonly string[], seed: number, showsSilent: boolean): boolean {
  const { tallies, misses } = simulateTyping(paths, seed);
  for (const { verdict, text } of misses) if (showsSilent || verdict === 'wrong') console.log(text);
  console.table(Object.fromEntries([...tallies].sort(([a], [b]) => a.localeCompare(b))));
  return misses.every(({ verdict }) => verdict !== 'wrong');
}

runTool(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      every: { type: 'string', default: '1' },
      seed: { type: 'string', default: '1' },
      misses: { type: 'boolean', default: false },
    },
  });
  const [check, ...sources] = positionals;
  const paths = sources.flatMap(goFilesOf).filter((_, index) => index % Number(values.every) === 0);
  if (paths.length === 0 || (check !== 'trees' && check !== 'typing')) throw new Error(USAGE);
  await startParser();
  const passed =
    check === 'trees' ? await checkTrees(paths) : checkTyping(paths, Number(values.seed), values.misses);
  process.exitCode = passed ? 0 : 1;
});
