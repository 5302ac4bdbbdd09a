import { config } from '../../package.json';
import { run } from './run';

/** The variables under which Go, and the product beside it, are run. Any Go since 1.21 fetches that toolchain. */
export const GO_VARIABLES: NodeJS.ProcessEnv = { ...process.env, GOTOOLCHAIN: config.goToolchain };

export function runGo(parameters: readonly string[], directory?: string): string {
  return run('go', parameters, { cwd: directory, env: GO_VARIABLES });
}

export function goSetting(name: string): string {
  return runGo(['env', name]).trim();
}
