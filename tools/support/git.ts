import { devNull } from 'node:os';
import { run } from './run';

/** The user's own configuration, such as signing or hooks, has no say. */
const VARIABLES: NodeJS.ProcessEnv = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
const OPTIONS: readonly string[] = [
  'user.name=test',
  'user.email=test',
  'gc.auto=0',
  'protocol.file.allow=always',
].flatMap((each) => ['-c', each]);

export function git(folder: string, ...parameters: string[]): string {
  return run('git', [...OPTIONS, ...parameters], { cwd: folder, env: VARIABLES });
}

export function commitAll(folder: string): void {
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--allow-empty', '--message', 'revision');
}
