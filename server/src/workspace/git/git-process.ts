import { dirname } from 'node:path';
import type { Environment } from '../toolchain/installation';

export interface GitResult {
  /** Absent where git could not be started. */
  readonly status: number | undefined;
  readonly output: Buffer;
  readonly errorText: string;
}

/** The file system monitor is the one program that a repository's configuration can add to these commands. */
const OPTIONS: readonly string[] = ['--no-pager', '--no-optional-locks', '-c', 'core.fsmonitor=false'];

const VARIABLES: Environment = {
  // A partial clone would fetch the objects that it lacks. Older versions of git know only the second of these.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: '',
  // In a hook these name the hook's repository, which need not be the folder's.
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  // The messages are matched.
  LC_ALL: 'C',
};

/** The commands that only read, and that apply no filter, hook or diff driver. */
export type GitCommand = 'rev-parse' | 'ls-tree' | 'ls-files' | 'cat-file';

export async function runGit(
  folder: string,
  environment: Environment,
  args: readonly [GitCommand, ...string[]],
  input = '',
): Promise<GitResult> {
  // Loading this module costs start-up time, and most commands do not need it.
  const { spawn } = await import('node:child_process');
  const child = spawn('git', ['-C', folder, ...OPTIONS, ...args], {
    // Windows looks for a program in the working folder first.
    cwd: dirname(process.execPath),
    env: { ...environment, ...VARIABLES },
    windowsHide: true,
  });
  const output: Buffer[] = [];
  const errors: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
  child.stderr.on('data', (chunk: Buffer) => errors.push(chunk));
  // If git exits before it has read its input, its status says why.
  child.stdin.on('error', () => undefined).end(input);
  return new Promise<GitResult>((resolve) => {
    child.on('error', ({ message }) =>
      resolve({ status: undefined, output: Buffer.of(), errorText: message }),
    );
    child.on('close', (status) =>
      resolve({ status: status ?? 1, output: Buffer.concat(output), errorText: errors.join('').trim() }),
    );
  });
}
