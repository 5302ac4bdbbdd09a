// `embedsight diff` after a change of one file among 5,000.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, git } from '../support/git';
import { GO_VARIABLES } from '../support/go';
import { BUNDLE } from '../support/project';
import { printTable, repeat, spread, timed } from './figures';
import { generatedFile, generatedPackages } from './generated-code';
import { withModule } from './scratch';

const PACKAGES = 500;
const CHANGED_FILE = 'jobs7/file0.go';

const ORIGINAL = generatedFile(0, 25);

/** Each package has 250 structs that embed its `Base`, and each of them calls `Lock`. */
const CHANGES: readonly (readonly [label: string, text: string, findings: number])[] = [
  ['The body of a method', ORIGINAL.replace('limit+0', 'limit-1'), 0],
  ['A method that hides nothing, on a type with 250 embedders', `${ORIGINAL}func (b *Base) Note() {}\n`, 0],
  ['An override that rebinds a selector of each of the 250', `${ORIGINAL}func (b *Base) Lock() {}\n`, 250],
];

export async function silentChanges(runs: number): Promise<void> {
  const rows = await withModule(generatedPackages(PACKAGES), async (folder) => {
    git(folder, 'init', '--quiet');
    commitAll(folder);
    const measured: string[][] = [];
    for (const [label, text, findings] of CHANGES) {
      writeFileSync(join(folder, CHANGED_FILE), text);
      const milliseconds = await repeat(runs, () => timed(() => compare(folder, findings)));
      measured.push([
        label,
        spread(
          milliseconds.map((each) => each / 1000),
          's',
        ),
      ]);
    }
    return measured;
  });
  printTable([['diff, after a change of one file among 5,000', 'Time'], ...rows]);
}

function compare(cwd: string, wanted: number): void {
  const { stdout, stderr } = spawnSync(process.execPath, [BUNDLE, 'diff'], {
    cwd,
    env: GO_VARIABLES,
    encoding: 'utf8',
  });
  const found = stdout.split('\n').length - 1;
  if (stderr || found !== wanted) throw new Error(`diff gave ${found} findings, not ${wanted}: ${stderr}`);
}
