import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import {
  CORPUS_NAMES,
  type Corpus,
  isCorpusName,
  namedCorpus,
  standardLibraryFolder,
} from '../../support/corpora';
import { runGo } from '../../support/go';
import { oracle } from '../../support/oracle';
import { openWorkspace } from '../../support/product';
import { runTool } from '../../support/project';
import { Examiner } from './examine';
import { formatCount, formatMisses, formatPercentage, formatTable } from './report';
import { Tally } from './tally';

const USAGE = `Holds Embedsight against go/types, on every selector and struct literal key.

Usage: npm run conformance -- [OPTION...] PATTERN...

A pattern is Go's (net/..., ./...), or a corpus: ${CORPUS_NAMES.join(', ')}.

  --dir DIR           read the patterns in this folder
  --deps              include their dependencies outside the standard library
  --only TEXT         only the files whose path contains this
  --examples COUNT    how many misses to show for each cause (3)
  --at-least PERCENT  fail where fewer of the promoted selections and keys are right

Exit status: 0 fine, 1 a wrong answer or too few right ones, 2 could not run.`;

const OPTIONS = {
  dir: { type: 'string' },
  deps: { type: 'boolean', default: false },
  only: { type: 'string', default: '' },
  examples: { type: 'string', default: '3' },
  'at-least': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  if (positionals.length === 0) throw new Error(USAGE);
  const exampleCount = numberOf('--examples', values.examples);
  const floor = values['at-least'] === undefined ? undefined : numberOf('--at-least', values['at-least']);

  const corpora = positionals.filter(isCorpusName).map(namedCorpus);
  const patterns = positionals.filter((pattern) => !isCorpusName(pattern));
  if (patterns.length > 0) {
    corpora.push({ directory: folderFor(patterns, values.dir), patterns, dependencies: values.deps });
  }
  for (const corpus of corpora) {
    const started = performance.now();
    const tally = await examineCorpus(corpus, values.only);
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    const title = `${corpus.patterns.join(' ')} in ${corpus.directory}: ${formatCount(tally.files)} files, ${seconds} s`;
    const failure = failureOf(tally, floor);
    const lines = [...formatMisses(tally, exampleCount), title, ...formatTable(tally), ''];
    console.log([...lines, ...(failure ? [`Failed: ${failure}.`] : [])].join('\n'));
    if (failure) process.exitCode = 1;
  }
}

function numberOf(option: string, text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new Error(`${option} takes a number, not "${text}"`);
  return Number(text);
}

/** Outside a module, an import path can only mean the standard library. */
function folderFor(patterns: readonly string[], chosen: string | undefined): string {
  // npm runs its scripts in the project's root, and keeps the user's folder in this variable.
  const folder = resolve(process.env.INIT_CWD ?? '.', chosen ?? '.');
  if (chosen !== undefined || patterns.some((pattern) => /^\.|^\//.test(pattern))) return folder;
  return runGo(['env', 'GOMOD'], folder).trim().endsWith('go.mod') ? folder : standardLibraryFolder();
}

async function examineCorpus(corpus: Corpus, only: string): Promise<Tally> {
  const tally = new Tally();
  const examiner = new Examiner(await openWorkspace(corpus.directory), tally);
  showProgress('Asking go/types…');
  for await (const verdict of oracle(corpus)) {
    if (!verdict.file.includes(only)) continue;
    showProgress(`${formatCount(tally.files)} ${verdict.file.slice(-70)}`);
    examiner.examine(verdict);
  }
  showProgress('');
  if (tally.files === 0) throw new Error(`no Go file matches ${[...corpus.patterns, only].join(' ').trim()}`);
  return tally;
}

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

function failureOf(tally: Tally, floor: number | undefined): string | undefined {
  if (tally.hasWrong) return 'some answers are wrong';
  if (floor === undefined) return undefined;
  const score = tally.promotedScore;
  if (score === undefined) return 'nothing promoted was found to hold against --at-least';
  return score < floor ? `${formatPercentage(score)} right is below ${floor}%` : undefined;
}

runTool(main);
