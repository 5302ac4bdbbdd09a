import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROJECT_ROOT } from './project';
import { run } from './run';
import { SAMPLE_FOLDER } from './sample';

/** Embedsight as the manual installs it, under a prefix of its own, with a copy of the sample beside it. */
export class Installation {
  readonly folder: string = mkdtempSync(join(tmpdir(), 'embedsight-installation-'));
  readonly command: string = join(this.folder, 'bin/embedsight');
  readonly sample: string = join(this.folder, 'sample');

  /** A tarball holds the working tree, and a git URL the last commit. */
  constructor(source: 'tarball' | 'git') {
    // Without --install-links, npm links the command into its temporary clone, and then removes that.
    const specifier =
      source === 'git' ? ['--install-links', `git+${pathToFileURL(PROJECT_ROOT)}`] : [this.pack()];
    run('npm', ['install', '--global', '--prefix', this.folder, '--prefer-offline', ...specifier], {
      cwd: this.folder,
    });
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
