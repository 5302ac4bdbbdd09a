// What every command that reads Go code starts with.

import { dirname } from 'node:path';
import { nodeFileSystem } from '../base/node-file-system';
import { parserFailureText, readWasmFiles } from '../base/wasm-files';
import { loadParser } from '../syntax/parser/parser';
import { keepMoreShapes } from '../syntax/parser/shapes';
import { ARCHITECTURES, SYSTEMS } from '../workspace/constraints/platforms';
import { FileCache } from '../workspace/files/file-cache';
import { isUnresolved, type LoadedFile, unresolvedText } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import { Workspace } from '../workspace/workspace';
import { type Arguments, type Command, CommandError } from './command';
import { configFailures } from './select-files';

export const BUILD_FLAGS: Command['flags'] = {
  tags: { value: 'TAG,...', description: 'build tags, instead of those in GOFLAGS' },
  goos: { value: 'OS', description: 'the operating system to build for, instead of GOOS' },
  goarch: { value: 'ARCH', description: 'the architecture to build for, instead of GOARCH' },
};

/** In characters. A command ends soon, so it keeps more than a server would rather than read a file twice. */
const SOURCE_BUDGET = 60_000_000;

export async function openWorkspace(args: Arguments): Promise<Workspace> {
  const settings = {
    tags: args.list('tags').flatMap((tags) => tags.split(' ')),
    goos: oneOf(SYSTEMS, args.value('goos'), 'operating system'),
    goarch: oneOf(ARCHITECTURES, args.value('goarch'), 'architecture'),
    // As in Go, an empty list drops the tags that are set elsewhere.
    goTools: args.has('tags') ? { flags: ['-tags='] } : undefined,
  };
  const workspace = new Workspace(
    { fileSystem: nodeFileSystem, environment: process.env, settings },
    new FileCache(undefined, SOURCE_BUDGET),
  );
  workspace.setFolders([process.cwd()]);
  keepMoreShapes();
  await Promise.all([startParser(), workspace.askGo({ trusted: true })]);
  return workspace;
}

async function startParser(): Promise<void> {
  try {
    await loadParser(readWasmFiles());
  } catch (error) {
    throw new CommandError(parserFailureText(error));
  }
}

function oneOf(known: ReadonlySet<string>, given: string | undefined, what: string): string | undefined {
  if (given === undefined || known.has(given)) return given;
  throw new CommandError(`unknown ${what} "${given}"; Go knows ${[...known].sort().join(', ')}`);
}

export function loadFile(snapshot: Snapshot, path: string): LoadedFile {
  const [mistake] = configFailures(snapshot, [dirname(path)]);
  if (mistake) throw new CommandError(mistake);
  const loaded = snapshot.load(path);
  if (isUnresolved(loaded)) throw new CommandError(unresolvedText(loaded));
  return loaded;
}
