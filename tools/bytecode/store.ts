// Stores the bytecode of what a first hover runs. That of the whole bundle would be slower to load than to make.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LanguageClient, positionOf, type ServerCommand, uriOf } from '../support/language-client';
import { projectPath } from '../support/project';

const FOLDER: string = projectPath('testdata/rehearsal/app');
const SELECTORS: readonly string[] = ['s.‸Lock', 's.‸Get', 'part.‸Name'];

const REHEARSAL: ServerCommand = {
  program: process.execPath,
  parameters: ['--require', 'tsx/cjs', join(__dirname, 'rehearsal.ts'), 'lsp', '--stdio'],
  // The user's Go, if there is one, has no say.
  environment: {
    ...process.env,
    GOENV: 'off',
    GOFLAGS: '',
    GOWORK: 'off',
    GO111MODULE: 'on',
    GOTOOLCHAIN: 'local',
    GOROOT: projectPath('testdata/goroot'),
    GOMODCACHE: projectPath('testdata/rehearsal/modules'),
  },
};

export async function storeBytecode(): Promise<void> {
  const file = join(FOLDER, 'main.go');
  const [uri, text] = [uriOf(file), readFileSync(file, 'utf8')];
  const client = new LanguageClient(REHEARSAL, FOLDER);
  try {
    await client.initialize({ textDocument: { hover: { contentFormat: ['markdown'] } } }, { trusted: false });
    await client.open(uri, text);
    for (const selector of SELECTORS) {
      const hover = await client.hover(uri, positionOf(text, selector));
      if (!hover.includes('promoted from'))
        throw new Error(`the built server answers "${hover}" on ${selector}`);
    }
    await client.stop();
  } finally {
    client.process.kill();
  }
}
