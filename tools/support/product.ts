// The product as the tools use it: from its sources in this process, or as the shipped command.

import type { SpawnSyncReturns } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { nodeFileSystem } from '../../server/src/base/node-file-system';
import { loadParser } from '../../server/src/syntax/parser/parser';
import type { LoadedFile } from '../../server/src/workspace/program';
import { isUnresolved } from '../../server/src/workspace/program';
import type { Snapshot } from '../../server/src/workspace/snapshot';
import { Workspace } from '../../server/src/workspace/workspace';
import { GO_VARIABLES, runUnchecked } from './go';
import { BUNDLE } from './project';
import { WASM_FILES } from './wasm';

export async function startParser(): Promise<void> {
  await loadParser({ runtime: readFileSync(WASM_FILES.runtime), grammar: readFileSync(WASM_FILES.grammar) });
}

/** A workspace on the disk, which finds the oracle's Go as it would find a user's. */
export async function openWorkspace(folder: string): Promise<Workspace> {
  await startParser();
  const workspace = new Workspace({ fileSystem: nodeFileSystem, environment: GO_VARIABLES });
  workspace.setFolders([folder]);
  await workspace.askGo({ trusted: true });
  return workspace;
}

export function loadOrThrow(snapshot: Snapshot, path: string): LoadedFile {
  const loaded = snapshot.load(path);
  if (isUnresolved(loaded)) throw new Error(loaded.missing);
  return loaded;
}

export function runBundle(parameters: readonly string[], folder: string): SpawnSyncReturns<string> {
  return runUnchecked(process.execPath, [BUNDLE, ...parameters], folder);
}
