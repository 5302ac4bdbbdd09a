import { run } from './run';

/** The Go that judges the product. Any installed Go since 1.21 fetches it by itself. */
export const GO_TOOLCHAIN = 'go1.27.3';

/** The variables under which Go, and the product beside it, are run. */
export const GO_VARIABLES: NodeJS.ProcessEnv = { ...process.env, GOTOOLCHAIN: GO_TOOLCHAIN };

export function runGo(parameters: readonly string[], directory?: string): string {
  return run('go', parameters, { cwd: directory, env: GO_VARIABLES });
}

export function goSetting(name: string): string {
  return runGo(['env', name]).trim();
}
