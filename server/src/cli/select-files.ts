import { dirname } from 'node:path';
import { remember } from '../base/collections';
import { configProblems } from '../diagnostics/configured';
import { isUnresolved, unresolvedText } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import type { Arguments } from './command';
import { displayPath, locationText } from './output/locations';

export interface SelectedFiles {
  /** The files, a folder at a time. None where there are `failures`. */
  readonly folders: string[][];
  /** Warnings about patterns that match nothing. */
  readonly notes: string[];
  /** Why a pattern could not be followed. */
  readonly omissions: string[];
  /** Why the command cannot run: no pattern matches, or a `.embedsight.json` has mistakes. */
  readonly failures: string[];
}

/** The files that the operands name. Without any, as in Go, those of the working folder. */
export function selectFiles(snapshot: Snapshot, args: Arguments, includeExcluded: boolean): SelectedFiles {
  const byFolder = new Map<string, Set<string>>();
  const empty: string[] = [];
  const omissions: string[] = [];
  for (const pattern of args.positionals.length > 0 ? args.positionals : ['.']) {
    const matched = snapshot.matchPatterns([pattern], process.cwd(), { includeExcluded });
    if (isUnresolved(matched)) (matched.isTolerable ? empty : omissions).push(unresolvedText(matched));
    else
      for (const path of matched.files) remember(byFolder, dirname(path), () => new Set<string>()).add(path);
  }
  const mistakes = configFailures(snapshot, byFolder.size > 0 ? [...byFolder.keys()] : [process.cwd()]);
  // A mistake in the build options may be why nothing matches.
  const failures = mistakes.length > 0 || byFolder.size > 0 ? mistakes : [...empty, ...omissions];
  if (failures.length > 0) return { folders: [], notes: [], omissions: [], failures };
  const folders = [...byFolder.values()].map((paths) => [...paths].sort());
  return { folders, notes: empty.map((text) => `warning: ${text}`), omissions, failures };
}

/** The mistakes in each `.embedsight.json` that governs one of these folders. */
export function configFailures(snapshot: Snapshot, folders: readonly string[]): string[] {
  const configs = new Set(folders.flatMap((folder) => snapshot.configIn(folder) ?? []));
  return [...configs].flatMap((config) =>
    configProblems(config).map(({ place, message }) => {
      const location = { file: displayPath(config.path), line: place.line + 1, column: place.column + 1 };
      return `${locationText(location)}: ${message}`;
    }),
  );
}
