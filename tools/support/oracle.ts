import { createHash } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join, sep } from 'node:path';
import { createInterface } from 'node:readline';
import type { Corpus } from './corpora';
import { GO_VARIABLES, runGo } from './go';
import { projectPath } from './project';
import { run } from './run';

/** Where a name starts, in bytes. */
export interface OraclePlace {
  readonly file: string;
  readonly offset: number;
}

export interface OracleUse {
  readonly offset: number;
  readonly form: 'field' | 'method value' | 'method expression' | 'key';
  /** The embedded fields that it leaves out. */
  readonly through?: readonly OraclePlace[];
}

/** A member as reached by one path. What is predeclared has no places. */
export interface OracleMember {
  readonly name: string;
  readonly kind: 'field' | 'method';
  readonly path: readonly string[];
  readonly depth: number;
  readonly declaration?: OraclePlace;
  /** All the places where overlapping interfaces list this method. */
  readonly listings?: readonly OraclePlace[];
  readonly owners: readonly { readonly name: string; readonly place?: OraclePlace }[];
  readonly uses: readonly OracleUse[];
}

/** What go/types says of one file. */
export interface Verdict {
  readonly file: string;
  readonly members: readonly OracleMember[];
}

const ORACLE_SOURCE: string = projectPath('tools/conformance/oracle');
const CACHE: string = projectPath('.cache/oracle');

/** The verdicts on a corpus. They are kept on disk where its files cannot change. */
export async function* oracle(corpus: Corpus): AsyncGenerator<Verdict> {
  mkdirSync(CACHE, { recursive: true });
  const key = cacheKey(corpus);
  const scratch = join(CACHE, `${process.pid}.partial`);
  const verdicts = key ? join(CACHE, `${key}.jsonl`) : scratch;
  try {
    if (!key || !existsSync(verdicts)) {
      writeVerdicts(corpus, scratch);
      renameSync(scratch, verdicts);
    }
    for await (const line of createInterface(createReadStream(verdicts))) yield JSON.parse(line);
  } finally {
    rmSync(scratch, { force: true });
  }
}

function writeVerdicts({ directory, dependencies, patterns }: Corpus, path: string): void {
  const output = openSync(path, 'w');
  try {
    run('go', ['run', '.', '-dir', directory, `-deps=${dependencies}`, '--', ...patterns], {
      cwd: ORACLE_SOURCE,
      env: GO_VARIABLES,
      stdio: ['ignore', output, 'pipe'],
    });
  } finally {
    closeSync(output);
  }
}

/** Only the toolchain, the module cache and the project's own pinned corpora are known not to change. */
function cacheKey(corpus: Corpus): string | undefined {
  const names = [
    'GOROOT',
    'GOMODCACHE',
    'GOVERSION',
    'GOOS',
    'GOARCH',
    'CGO_ENABLED',
    'GOFLAGS',
    'GOEXPERIMENT',
  ];
  const settings = runGo(['env', ...names]).split('\n');
  const isWithin = (folder: string): boolean => (corpus.directory + sep).startsWith(folder + sep);
  const isPinned = isWithin(projectPath('tools/conformance/corpora'));
  if (!isPinned && !settings.slice(0, 2).some(isWithin)) return undefined;
  const hash = createHash('sha256').update(JSON.stringify([settings, corpus]));
  for (const folder of isPinned ? [ORACLE_SOURCE, corpus.directory] : [ORACLE_SOURCE]) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.isFile()) hash.update(readFileSync(join(folder, entry.name)));
    }
  }
  return hash.digest('hex').slice(0, 16);
}
