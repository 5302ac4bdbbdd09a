import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { runGo } from '../support/go';
import { runTool } from '../support/project';
import { besideGopls } from './beside-gopls';
import { checkNats, checkStandardLibrary } from './check';
import { endurance, typing } from './endurance';
import { extremes } from './extremes';
import { floor } from './floor';
import { callDepth, growth } from './growth';
import { silentChanges } from './silent-changes';

import { unembedding } from './unembed';

const PARTS: ReadonlyMap<string, (runs: number) => Promise<void>> = new Map([
  ['floor', floor],
  ['std', (runs: number): Promise<void> => besideGopls('std', runs)],
  ['kubernetes', (runs: number): Promise<void> => besideGopls('kubernetes', runs)],
  ['check', checkStandardLibrary],
  ['nats', checkNats],
  ['diff', silentChanges],
  ['growth', growth],
  ['depth', callDepth],
  ['unembed', unembedding],
  ['typing', typing],
  ['endurance', endurance],
  ['extremes', extremes],
]);
const USUAL_PARTS: readonly string[] = ['floor', 'std', 'kubernetes', 'check', 'nats'];

const USAGE = `Measures the shipped bundle, beside gopls where that applies. Needs Linux and Go.

Usage: npm run bench -- [--runs COUNT] [PART...]

The parts are ${[...PARTS.keys()].join(', ')}, or all.
Without any: ${USUAL_PARTS.join(', ')}. A wrong answer ends the run with status 2.`;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { runs: { type: 'string', default: '5' }, help: { type: 'boolean', short: 'h' } },
    allowPositionals: true,
  });
  if (values.help) return console.log(USAGE);
  const chosen = positionals.includes('all') ? [...PARTS.keys()] : positionals;
  if (!/^[1-9]\d*$/.test(values.runs) || chosen.some((name) => !PARTS.has(name))) throw new Error(USAGE);

  const hardware = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${hardware}; Node ${process.versions.node}; ${runGo(['version']).trim()}`);
  console.log(`Medians of ${values.runs} runs, with the least and the greatest.\n`);
  for (const name of chosen.length > 0 ? chosen : USUAL_PARTS) await PARTS.get(name)?.(Number(values.runs));
}

runTool(main);
