import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROJECT_ROOT } from './project';
import { run } from './run';
import { SAMPLE_FOLDER } from './sample';

/** Embedsight as npm installs it in an empty folder, with a copy of the sample beside it. */
export class Installation {
  readonly folder: string = mkdtempSync(join(tmpdir(), 'embedsight-installation-'));
  readonly command: string = join(this.folder, 'node_modules/.bin/embedsight');
  readonly sample: string = join(this.folder, 'sample');

  /** A tarball holds the working tree, and a git URL the last commit. */
  constructor(source: 'tarball' | 'git') {
    writeFileSync(join(this.folder, 'package.json'), '{}');
    const specifier = source === 'git' ? `git+${pathToFileURL(PROJECT_ROOT)}` : this.pack();
    run('npm', ['install', '--prefer-offline', specifier], { cwd: this.folder });
    cpSync(SAMPLE_FOLDER, this.sample, { recursive: true });
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private pack(): string {
    const printed = run('npm', ['pack', '--silent', '--pack-destination', this.folder], {
      cwd: PROJECT_ROOT,
    });
    return join(this.folder, printed.trim());
  }
}
