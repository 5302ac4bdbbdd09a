import { join } from 'node:path';
import { goSetting } from '../../support/go';
import { run } from '../../support/run';

/** The gofmt of the oracle's toolchain: the one on the path may be older. */
export function gofmt(parameters: readonly string[], folder: string): string {
  return run(join(goSetting('GOROOT'), 'bin/gofmt'), parameters, { cwd: folder });
}

export function unformattedFiles(folder: string): string[] {
  return gofmt(['-l', '.'], folder).split('\n').filter(Boolean);
}
