// npm run type-agreement -- members std|kubernetes
// npm run type-agreement -- embedders std|FOLDER

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { namedCorpus, standardLibraryFolder } from '../../support/corpora';
import { runTool } from '../../support/project';
import { inTemporaryFolder } from '../../support/temporary-folder';
import type { Comparison } from './comparison';
import { compareEmbedders } from './embedders';
import { exportedTypes } from './exported-types';
import { compareMembers } from './members';

const SHOWN_DIFFERENCES = 40;

const PATTERNS: ReadonlyMap<string, readonly string[]> = new Map([
  ['std', ['std']],
  [
    'kubernetes',
    [
      'k8s.io/api/core/v1',
      'k8s.io/api/apps/v1',
      'k8s.io/api/batch/v1',
      'k8s.io/apimachinery/pkg/apis/meta/v1',
      'k8s.io/apimachinery/pkg/runtime',
    ],
  ],
]);

function members(corpus: string, patterns: readonly string[]): Promise<Comparison> {
  return inTemporaryFolder(async (folder) => {
    let module = 'module example.com/m\n\ngo 1.27\n';
    if (corpus === 'kubernetes') {
      const { directory } = namedCorpus(corpus);
      copyFileSync(join(directory, 'go.sum'), join(folder, 'go.sum'));
      module += readFileSync(join(directory, 'go.mod'), 'utf8').replace(/^(module|go) .*/gm, '');
    }
    writeFileSync(join(folder, 'go.mod'), module);
    return compareMembers(folder, await exportedTypes(folder, patterns));
  });
}

function embedders(corpus: string): Promise<Comparison> {
  if (corpus !== 'std') return compareEmbedders(resolve(corpus), ['./...']);
  const folder = standardLibraryFolder();
  // A workspace leaves out vendored code, and `std` leaves out the commands and the page on builtins.
  return compareEmbedders(
    folder,
    ['std'],
    (directory) => !/^(cmd|vendor|builtin)\b/.test(relative(folder, directory)),
  );
}

async function main(): Promise<void> {
  const [question, corpus = 'std'] = process.argv.slice(2);
  const patterns = PATTERNS.get(corpus);
  const compared =
    question === 'embedders'
      ? embedders(corpus)
      : question === 'members' && patterns && members(corpus, patterns);
  if (!compared) throw new Error('usage: type-agreement members std|kubernetes, or embedders std|FOLDER');
  const { types, facts, differences } = await compared;
  for (const difference of differences.slice(0, SHOWN_DIFFERENCES)) console.log(difference);
  console.log(`${types} types, ${facts.length} facts, ${differences.length} differences`);
  if (differences.length > 0) process.exitCode = 1;
}

runTool(main);
