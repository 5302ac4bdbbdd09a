// Takes a copy of a real module to Go 1.27 and back through the shipped commands, and has Go check each step.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runGo } from '../../support/go';
import { runBundle } from '../../support/product';
import { runTool } from '../../support/project';
import { downloadInto } from '../../support/published-module';
import { inTemporaryFolder } from '../../support/temporary-folder';
import { complaints } from './complaints';

function rewrite(command: string, folder: string): string {
  const started = performance.now();
  const { status, stderr } = runBundle([command, '--write', './...'], folder);
  const count = (pattern: RegExp): number => stderr.match(pattern)?.length ?? 0;
  if (status !== 0 || count(/ rewrote /g) === 0)
    throw new Error(`${command} failed, or changed nothing\n${stderr}`);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  return `${count(/ rewrote /g)} files rewritten and ${count(/: skipped: /g)} literals skipped in ${seconds} s`;
}

function migrate(version: string, folder: string): void {
  downloadInto(version, folder);
  runGo(['mod', 'tidy'], folder);
  const goMod = readFileSync(join(folder, 'go.mod'), 'utf8');
  runGo(['mod', 'edit', '-go=1.27'], folder);
  const known = complaints(folder);
  console.log(`at Go 1.27: ${known.length} complaints of go vet and gofmt`);
  for (const command of ['flatten', 'expand']) {
    const summary = rewrite(command, folder);
    const left = [...known];
    const fresh = complaints(folder).filter(
      (line) => !left.includes(line) || !left.splice(left.indexOf(line), 1),
    );
    console.log([`${command}: ${summary}; ${fresh.length} new complaints`, ...fresh].join('\n  '));
    if (fresh.length > 0) process.exitCode = 1;
  }
  writeFileSync(join(folder, 'go.mod'), goMod);
  // This compiles the tests too, and links nothing.
  runGo(['list', '-export', '-test', './...'], folder);
  console.log(`it builds, tests included, at ${/^go \S+/m.exec(goMod)?.[0]} again`);
}

runTool(() => {
  const [version, surplus] = process.argv.slice(2);
  if (!version?.includes('@') || surplus) throw new Error('usage: npm run migrate -- MODULE@VERSION');
  return inTemporaryFolder((folder) => migrate(version, folder));
});
