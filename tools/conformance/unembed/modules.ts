// Un-embeds fields of published modules through the shipped command, one at a time, and has Go check each result.

import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { AnalysisHost } from '../../../server/src/analysis/analysis';
import { isUnresolved, unresolvedText } from '../../../server/src/workspace/program';
import { runUnchecked } from '../../support/go';
import { openWorkspace, runBundle } from '../../support/product';
import { projectPath, runTool } from '../../support/project';
import { publishedModule } from '../../support/published-module';
import { complaints } from '../rewrites/complaints';
import { embeddedFieldsIn } from './embedded-fields';

const USAGE = `Usage: tsx tools/conformance/unembed/modules.ts [--fields COUNT] [--dry-run] [MODULE@VERSION...]

Takes up to COUNT embedded fields of each module, by the hash of their names. --dry-run only counts the refusals.
Exit status: 0 fine, 1 a result is broken, 2 could not run.`;

const MODULES: readonly string[] = [
  'github.com/golang-jwt/jwt/v5@v5.3.0',
  'github.com/go-git/go-billy/v5@v5.6.2',
  'github.com/emersion/go-imap@v1.2.1',
  'github.com/google/go-cmp@v0.7.0',
  'github.com/yuin/goldmark@v1.7.13',
];

/** Go's verdicts, by the hash of the module and of the changed files, so that a second run checks only what differs. */
const VERDICTS: string = projectPath('.cache/unembed');

interface Verdict {
  /** Of go vet, which also compiles the module and its tests, and of gofmt. */
  readonly complaints: readonly string[];
  readonly passedTests: readonly string[];
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function verdictOn(folder: string, identity: string): Verdict {
  const path = join(VERDICTS, `${hashOf(identity)}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8'));

  const events = runUnchecked(
    'go',
    ['test', '-json', '-vet=off', '-ldflags=-s -w', './...'],
    folder,
  ).stdout.split('\n');
  const verdict = {
    complaints: complaints(folder),
    passedTests: events
      .filter((line) => line.includes('"Action":"pass"'))
      .map((line): { Package: string; Test?: string } => JSON.parse(line))
      // The names of some subtests differ from run to run, and a test fails with any of its own.
      .filter(({ Test }) => !Test?.includes('/'))
      .map(({ Package, Test = '' }) => `${Package} ${Test}`),
  };
  mkdirSync(VERDICTS, { recursive: true });
  writeFileSync(path, JSON.stringify(verdict));
  return verdict;
}

/** The operands for fields of package-level structs, which are those that the command can name. */
async function pickFields(folder: string, count: number): Promise<[type: string, field: string][]> {
  const analysis = new AnalysisHost(await openWorkspace(folder)).analysis();
  const matched = analysis.snapshot.matchPatterns(['./...'], folder);
  if (isUnresolved(matched)) throw new Error(unresolvedText(matched));
  return matched.files
    .flatMap((path) =>
      embeddedFieldsIn(analysis, path).flatMap(({ spec, name }): [string, string][] =>
        spec?.parent?.kind === 'root' ? [[`./${relative(folder, path)}.${spec.name.name}`, name]] : [],
      ),
    )
    .sort((a, b) => (hashOf(a.join(' ')) < hashOf(b.join(' ')) ? -1 : 1))
    .slice(0, count);
}

async function measure(module: string, count: number, isDry: boolean): Promise<Record<string, number>> {
  const original = publishedModule(module);
  const folder = `${original}.unembed${isDry ? '-dry' : ''}`;
  rmSync(folder, { recursive: true, force: true });
  cpSync(original, folder, { recursive: true });
  const before = isDry ? undefined : verdictOn(folder, module);
  const tally = { fields: 0, unembedded: 0, refused: 0, broken: 0 };
  for (const operands of await pickFields(folder, count)) {
    const { status, stderr } = runBundle(['unembed', ...operands, '--write'], folder);
    if (status !== 0 && !stderr.includes('is not un-embedded'))
      throw new Error(`${operands.join(' ')}: ${stderr}`);
    const changed = [...stderr.matchAll(/^embedsight: rewrote (.+)$/gm)].map(([, path = '']) => path);
    const texts = changed.map((path) => path + readFileSync(join(folder, path), 'utf8'));
    const after = before && status === 0 ? verdictOn(folder, module + texts.join('')) : before;
    const faults = [
      ...(after?.complaints.filter((line) => !before?.complaints.includes(line)) ?? []),
      ...(before?.passedTests
        .filter((test) => !after?.passedTests.includes(test))
        .map((test) => `fails: ${test}`) ?? []),
    ];
    for (const path of changed) cpSync(join(original, path), join(folder, path));
    const outcome = status !== 0 ? 'refused' : faults.length > 0 ? 'broken' : 'unembedded';
    tally.fields++;
    tally[outcome]++;
    const details = status === 0 ? [`${changed.length} files`, ...faults] : [stderr.trim()];
    console.log(`${outcome} ${operands.join(' ')}: ${details.join('\n  ')}`);
  }
  rmSync(folder, { recursive: true });
  if (tally.broken > 0) process.exitCode = 1;
  return tally;
}

runTool(async () => {
  const { values, positionals } = parseArgs({
    options: { fields: { type: 'string', default: '24' }, 'dry-run': { type: 'boolean', default: false } },
    allowPositionals: true,
  });
  if (!/^[1-9]\d*$/.test(values.fields) || positionals.some((module) => !module.includes('@')))
    throw new Error(USAGE);
  const tallies: Record<string, Record<string, number>> = {};
  for (const module of positionals.length > 0 ? positionals : MODULES)
    tallies[module] = await measure(module, Number(values.fields), values['dry-run']);
  console.table(tallies);
});
