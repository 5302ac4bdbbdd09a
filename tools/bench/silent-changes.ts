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

/** With eleven files each. */
const PACKAGES = 455;

const JOBS = generatedFile(0, 25);
const CORE = 'package core\n\ntype Core struct{ ID int }\n';
const ITEM = `package jobs

import "example.com/m/core"

type Item struct{ core.Core }

func NewItem() *Item { return &Item{} }
`;

/** Each package has 250 structs that embed its own `Base` and call `Lock`, and one that embeds the shared `Core`. */
const CHANGES: readonly (readonly [label: string, path: string, text: string, findings: number])[] = [
  ['The body of a method', 'jobs7/file0.go', JOBS.replace('limit+0', 'limit-1'), 0],
  [
    'A method that hides nothing, on a type with 250 embedders',
    'jobs7/file0.go',
    `${JOBS}func (b *Base) Note() {}\n`,
    0,
  ],
  [
    'An override that rebinds a selector of each of the 250',
    'jobs7/file0.go',
    `${JOBS}func (b *Base) Lock() {}\n`,
    250,
  ],
  [
    `A method on a type that all ${PACKAGES} packages embed`,
    'core/core.go',
    `${CORE}func (Core) Note() {}\n`,
    0,
  ],
];

function* workspaceFiles(): Generator<[string, string]> {
  yield* generatedPackages(PACKAGES);
  for (let pkg = 0; pkg < PACKAGES; pkg++) yield [`jobs${pkg}/item.go`, ITEM];
  yield ['core/core.go', CORE];
}

export async function silentChanges(runs: number): Promise<void> {
  const rows = await withModule(workspaceFiles(), async (folder) => {
    git(folder, 'init', '--quiet');
    commitAll(folder);
    const measured: string[][] = [];
    for (const [label, path, text, findings] of CHANGES) {
      writeFileSync(join(folder, path), text);
      const milliseconds = await repeat(runs, () => timed(() => compare(folder, findings)));
      measured.push([
        label,
        spread(
          milliseconds.map((each) => each / 1000),
          's',
        ),
      ]);
      git(folder, 'checkout', '--', path);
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
