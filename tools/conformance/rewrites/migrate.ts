// Takes a copy of a real module to Go 1.27 and back through the shipped commands, and has Go oracle each step.

import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GO_VARIABLES, runGo } from '../../support/go';
import { BUNDLE, runTool } from '../../support/project';
import { unformattedFiles } from './gofmt';

function copyModule(version: string, folder: string): void {
  const { Dir }: { Dir: string } = JSON.parse(runGo(['mod', 'download', '-json', version], folder));
  cpSync(Dir, folder, { recursive: true });
  for (const path of ['', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })])
    chmodSync(join(folder, path), 0o755);
  runGo(['mod', 'tidy'], folder);
}

/** What `go vet` and `gofmt` object to, without the lines and columns that a rewrite moves. */
function complaints(folder: string): string[] {
  const { stderr, error } = spawnSync('go', ['vet', './...'], {
    cwd: folder,
    env: GO_VARIABLES,
    encoding: 'utf8',
  });
  if (error) throw error;
  const findings = stderr
    .split('\n')
    .filter((line) => /^[^#]/.test(line) && !line.startsWith('go: downloading'));
  return [
    ...findings.map((line) => line.replace(/:\d+:\d+/g, '')),
    ...unformattedFiles(folder).map((path) => `gofmt: ${path}`),
  ];
}

function rewrite(command: string, folder: string): string {
  const started = performance.now();
  const options = { cwd: folder, env: GO_VARIABLES, encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { status, stderr } = spawnSync(process.execPath, [BUNDLE, command, '--write', './...'], options);
  const count = (pattern: RegExp): number => stderr.match(pattern)?.length ?? 0;
  if (status !== 0 || count(/ rewrote /g) === 0)
    throw new Error(`${command} failed, or changed nothing\n${stderr}`);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  return `${count(/ rewrote /g)} files rewritten and ${count(/: skipped: /g)} literals skipped in ${seconds} s`;
}

function migrate(version: string, folder: string): void {
  copyModule(version, folder);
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
  const folder = mkdtempSync(join(tmpdir(), 'embedsight-'));
  try {
    migrate(version, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
});
