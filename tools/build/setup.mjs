// Installs the packages where any is missing. It is JavaScript because tsx is one of them.

import { spawnSync } from 'node:child_process';

// npm hands its own options down to scripts, and these two would send the packages elsewhere, or nowhere.
const HERE = '--include=dev --global=false --dry-run=false';

if (spawnSync(`npm ls ${HERE}`, { shell: true, stdio: 'ignore' }).status !== 0) {
  console.error('Installing the packages…');
  // No package needs its install script, and some would compile native code.
  const install = `npm install ${HERE} --no-save --ignore-scripts`;
  process.exitCode = spawnSync(install, { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
