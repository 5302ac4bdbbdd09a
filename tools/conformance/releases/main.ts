// Runs `embedsight diff` on published releases, and prints its findings to be labelled. Needs Go, git and a module proxy.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commitAll, git } from '../../support/git';
import { runGo } from '../../support/go';
import { runBundle } from '../../support/product';
import { projectPath, runTool } from '../../support/project';
import { downloadInto } from '../../support/published-module';
import type { PrintedFinding } from '../findings/run-check';

const USAGE = `Usage: tsx tools/conformance/releases/main.ts [MODULE OLD NEW [DEPENDENCY]]

Without operands, it compares each pair of pairs.txt. With DEPENDENCY, such as example.com/lib@v1.2.0,
OLD and NEW are one release, and the second side has that upgrade.`;

/** Outside the project, whose own repository would otherwise lie around each. */
const CHECKOUTS = join(tmpdir(), 'embedsight-releases');

function main(): void {
  const operands = process.argv.slice(2);
  if (![0, 3, 4].includes(operands.length)) throw new Error(USAGE);
  const listed = readFileSync(projectPath('tools/conformance/releases/pairs.txt'), 'utf8').trim().split('\n');
  const pairs = operands.length > 0 ? [operands] : listed.map((line) => line.split(' '));
  const counts = pairs.map(([module = '', old = '', now = '', dependency]) => {
    const folder = checkout(module, old, now, dependency);
    const { status, stdout, stderr } = runBundle(['diff', '--json'], folder);
    if (!stdout) throw new Error(`${module} was not compared: ${stderr}`);
    const findings: PrintedFinding[] = JSON.parse(stdout);
    console.log(`${module} ${old} ${dependency ?? now}: status ${status}`);
    for (const { file, line, code, severity, message } of findings)
      console.log(`  ${file}:${line}: ${severity}: ${message} (${code})`);
    process.stdout.write(stderr);
    return findings.filter(({ severity }) => severity === 'warning').length;
  });
  const warnings = counts.reduce((sum, count) => sum + count, 0);
  console.log(
    `\n${warnings} warnings; ${counts.filter((count) => count === 0).length} of ${pairs.length} pairs have none.`,
  );
}

/** A repository whose last commit is the old release, and whose files are the new one. It is kept for the next run. */
function checkout(module: string, old: string, now: string, dependency: string | undefined): string {
  const folder = join(CHECKOUTS, [module, old, dependency ?? now].join('_').replaceAll('/', '_'));
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  git(draft, 'init', '--quiet');
  checkOutRelease(draft, `${module}@${old}`, undefined);
  commitAll(draft);
  checkOutRelease(draft, `${module}@${now}`, dependency);
  renameSync(draft, folder);
  return folder;
}

function checkOutRelease(folder: string, release: string, dependency: string | undefined): void {
  for (const name of readdirSync(folder))
    if (name !== '.git') rmSync(join(folder, name), { recursive: true });
  downloadInto(release, folder);
  // A module's archive lacks its vendored packages and the other modules of its go.work.
  for (const name of ['vendor', 'go.work', '.gitignore'])
    rmSync(join(folder, name), { recursive: true, force: true });
  if (dependency) runGo(['get', dependency], folder);
  runGo(['list', '-mod=mod', '-e', '-deps', '-test', './...'], folder);
}

runTool(main);
