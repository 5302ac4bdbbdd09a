// Packs the built extension into a .vsix.

import { statSync } from 'node:fs';
import { createVSIX } from '@vscode/vsce';
import { PROJECT_ROOT, runTool, VSIX } from '../support/project';

const MOST_BYTES = 1_000_000;

async function main(): Promise<void> {
  await createVSIX({
    cwd: PROJECT_ROOT,
    packagePath: VSIX,
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
    // The project's README is for people who have its source. This page needs no address to link to.
    readmePath: 'client/README.md',
  });
  const { size } = statSync(VSIX);
  if (size >= MOST_BYTES) throw new Error(`${VSIX} has ${size} bytes, and must stay under ${MOST_BYTES}`);
}

runTool(main);
