import type { Environment } from './installation';

const TIME_LIMIT_MILLISECONDS = 5000;
const VARIABLES: readonly string[] = ['GOROOT', 'GOPATH', 'GOMODCACHE'];

/** Asks a `go` whose location does not reveal its GOROOT, such as a version manager's shim. Empty on any failure. */
export async function runGoEnv(
  command: string,
  environment: Environment,
  cwd: string | undefined,
): Promise<Environment> {
  // Loading this module costs start-up time, and few users need it.
  const { execFile } = await import('node:child_process');
  // With a local toolchain and no proxy, the go command has nothing to download.
  const env = { ...environment, GOTOOLCHAIN: 'local', GOPROXY: 'off' };
  const options = {
    cwd,
    env,
    timeout: TIME_LIMIT_MILLISECONDS,
    killSignal: 'SIGKILL',
    windowsHide: true,
  } as const;
  return new Promise<Environment>((resolve) => {
    execFile(command, ['env', ...VARIABLES], options, (error, output) => {
      const values = error ? [] : output.split(/\r?\n/);
      resolve(Object.fromEntries(VARIABLES.map((name, index) => [name, values[index]])));
    });
  }).catch(() => ({}));
}
