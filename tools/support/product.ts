// The product in this process, from its sources.

import { readFileSync } from 'node:fs';
import { nodeFileSystem } from '../../server/src/base/node-file-system';
import { loadParser } from '../../server/src/syntax/parser/parser';
import { Workspace } from '../../server/src/workspace/workspace';
import { GO_VARIABLES } from './go';
import { WASM_FILES } from './wasm';

/** A workspace on the disk, which finds the oracle's Go as it would find a user's. */
export async function openWorkspace(folder: string): Promise<Workspace> {
  await loadParser({ runtime: readFileSync(WASM_FILES.runtime), grammar: readFileSync(WASM_FILES.grammar) });
  const workspace = new Workspace({ fileSystem: nodeFileSystem, environment: GO_VARIABLES });
  workspace.setFolders([folder]);
  await workspace.askGo({ trusted: true });
  return workspace;
}
