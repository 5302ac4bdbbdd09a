// What no server on Node can undercut: starting Node, and loading the parser.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { projectPath } from '../support/project';
import { WASM_FILES } from '../support/wasm';
import { printTable, repeat, spread, timed } from './figures';
import { NODE_VARIABLES } from './servers';

const READY = 'process.stdout.write("ready")';
const LOAD_PARSER = `
  const { Parser, Language } = require(${JSON.stringify(projectPath('node_modules/web-tree-sitter/web-tree-sitter.cjs'))});
  Parser.init()
    .then(() => Language.load(${JSON.stringify(WASM_FILES.grammar)}))
    .then((language) => { new Parser().setLanguage(language).parse('package p\\n'); ${READY} })`;

export async function floor(runs: number): Promise<void> {
  const rounds = await repeat(
    runs * 3,
    async () => [await untilReady(READY), await untilReady(LOAD_PARSER)] as const,
  );
  printTable([
    ['floor', 'Time'],
    [
      'starting Node',
      spread(
        rounds.map(([bare]) => bare),
        'ms',
      ),
    ],
    [
      'starting Node and loading the parser',
      spread(
        rounds.map(([, loaded]) => loaded),
        'ms',
      ),
    ],
  ]);
}

async function untilReady(script: string): Promise<number> {
  let ended: Promise<unknown> | undefined;
  const milliseconds = await timed(() => {
    const child = spawn(process.execPath, ['--eval', script], {
      env: NODE_VARIABLES,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    ended = once(child, 'close');
    return once(child.stdout, 'data');
  });
  await ended;
  return milliseconds;
}
