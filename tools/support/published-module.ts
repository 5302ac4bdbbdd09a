import { chmodSync, cpSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runGo } from './go';

/** Outside the project, so that neither its git nor its tools look into the copies. */
const COPIES: string = process.env.EMBEDSIGHT_MODULES ?? join(tmpdir(), 'embedsight-modules');

interface Replacement {
  readonly Old: { readonly Path: string; readonly Version?: string };
  readonly New: { readonly Path: string; readonly Version?: string };
}

/** A writable copy of `PATH@VERSION` that builds by itself, with all that the patterns need downloaded. */
export function publishedModule(module: string, patterns: readonly string[] = ['./...']): string {
  const folder = join(COPIES, module.replaceAll('/', '_'));
  if (!existsSync(folder)) copyModule(module, folder);
  runGo(['list', '-mod=mod', '-e', '-deps', '-test', ...patterns], folder);
  return folder;
}

/** Downloads `PATH@VERSION`, and copies its files into `folder` as writable ones. */
export function downloadInto(module: string, folder: string): void {
  const { Dir: source }: { Dir: string } = JSON.parse(runGo(['mod', 'download', '-json', module], tmpdir()));
  cpSync(source, folder, { recursive: true });
  for (const name of ['', ...readdirSync(source, { recursive: true, encoding: 'utf8' })])
    chmodSync(join(folder, name), 0o755);
}

function copyModule(module: string, folder: string): void {
  const copy = `${folder}.partial`;
  downloadInto(module, copy);
  for (const name of ['vendor', 'go.work', 'go.work.sum'])
    rmSync(join(copy, name), { recursive: true, force: true });
  if (!existsSync(join(copy, 'go.mod'))) runGo(['mod', 'init', module.replace(/@.*/, '')], copy);
  // A published module leaves out the nested modules that its repository replaces.
  const { Replace: replacements }: { Replace?: Replacement[] } = JSON.parse(
    runGo(['mod', 'edit', '-json'], copy),
  );
  for (const { Old: old, New: target } of replacements ?? []) {
    if (!target.Version && !existsSync(join(copy, target.Path, 'go.mod')))
      runGo(['mod', 'edit', `-dropreplace=${[old.Path, old.Version].filter(Boolean).join('@')}`], copy);
  }
  renameSync(copy, folder);
}
