// `embedsight check` without and with its cache, beside the first release and a warm staticcheck.

import { execSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { standardLibraryFolder } from '../support/corpora';
import { GO_VARIABLES } from '../support/go';
import { BUNDLE, PROJECT_ROOT, projectPath } from '../support/project';
import { publishedModule } from '../support/published-module';
import { run } from '../support/run';
import { figure, median, printTable, repeat, spread, timed } from './figures';
import { withModule } from './scratch';
import { goProgram } from './servers';

const FIRST_RELEASE = 'afe1210';
const NATS = 'github.com/nats-io/nats-server/v2@v2.15.3';
const STATICCHECK = 'honnef.co/go/tools/cmd/staticcheck@v0.8.2';
/** Each run changes a function in the next of these. The first is the file that most facts come from. */
const EDITED_FILES: readonly string[] = ['client', 'stream', 'opts', 'raft', 'monitor'].map(
  (name) => `server/${name}.go`,
);

type Round = Readonly<Record<'released' | 'cold' | 'warm' | 'edited', number>>;

export async function checkStandardLibrary(runs: number): Promise<void> {
  const rounds = await repeat(runs, () => round(standardLibraryFolder(), 'std', undefined));
  printRounds('check std', rounds, []);
}

export async function checkNats(runs: number): Promise<void> {
  const folder = publishedModule(NATS);
  const staticcheck = (): Promise<number> =>
    timeChecker(goProgram(STATICCHECK), ['./...'], folder, GO_VARIABLES);
  // Its first run fills its cache, and is not counted.
  const [, ...warmStaticcheck] = await repeat(runs + 1, staticcheck);
  let count = 0;
  const rounds = await repeat(runs, () =>
    round(folder, './...', EDITED_FILES[count++ % EDITED_FILES.length]),
  );
  printRounds('check nats-server', rounds, [
    [
      'again, after one body changed',
      spread(
        rounds.map(({ edited }) => edited),
        's',
      ),
    ],
    ['staticcheck, warm', spread(warmStaticcheck, 's')],
    ['first run ÷ run after the change', figure(median(rounds.map(({ cold, edited }) => cold / edited)))],
  ]);
}

function printRounds(title: string, rounds: readonly Round[], more: readonly string[][]): void {
  const row = (label: string, key: keyof Round): string[] => [
    label,
    spread(
      rounds.map((each) => each[key]),
      's',
    ),
  ];
  printTable([
    [title, 'Time'],
    row(`commit ${FIRST_RELEASE}`, 'released'),
    row('with an empty cache', 'cold'),
    row('again, with nothing changed', 'warm'),
    ...more,
  ]);
}

function round(folder: string, pattern: string, editedFile: string | undefined): Promise<Round> {
  return withModule([], async (cache) => {
    const check = (bundle: string): Promise<number> =>
      timeChecker(process.execPath, [bundle, 'check', pattern], folder, {
        ...GO_VARIABLES,
        XDG_CACHE_HOME: cache,
      });
    const [released, cold, warm] = [await check(firstRelease()), await check(BUNDLE), await check(BUNDLE)];
    if (!editedFile) return { released, cold, warm, edited: Number.NaN };
    const path = join(folder, editedFile);
    const text = readFileSync(path, 'utf8');
    try {
      writeFileSync(path, text.replace(/^func .*\{$/m, '$&\n\t_ = 0'));
      return { released, cold, warm, edited: await check(BUNDLE) };
    } finally {
      writeFileSync(path, text);
    }
  });
}

/** Builds it from the project's history, once. */
function firstRelease(): string {
  const folder = projectPath('.cache', FIRST_RELEASE);
  const bundle = join(folder, 'dist/embedsight.js');
  if (!existsSync(bundle)) {
    mkdirSync(folder, { recursive: true });
    execSync('tar -x', {
      cwd: folder,
      input: execSync(`git archive ${FIRST_RELEASE}`, { cwd: PROJECT_ROOT, maxBuffer: 2 ** 30 }),
    });
    if (!existsSync(join(folder, 'node_modules')))
      symlinkSync(projectPath('node_modules'), join(folder, 'node_modules'));
    run('npm', ['run', 'build'], { cwd: folder });
  }
  return bundle;
}

export function timeCheck(folder: string, pattern: string): Promise<number> {
  return timeChecker(process.execPath, [BUNDLE, 'check', '--no-cache', pattern], folder, GO_VARIABLES);
}

/** In seconds. Status 1 means findings, and so a finished run. */
async function timeChecker(
  program: string,
  parameters: readonly string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): Promise<number> {
  const milliseconds = await timed(() => {
    const { status, stderr } = spawnSync(program, parameters, { cwd, env, maxBuffer: 2 ** 30 });
    if (status !== 0 && status !== 1) throw new Error(`${parameters.join(' ')} failed: ${stderr}`);
  });
  return milliseconds / 1000;
}
