import { readHeader } from '../../syntax/outline/header';
import type { Placement, Resolvers } from '../modules/resolvers';
import { isUnresolved } from '../program';
import { isTestFile } from './folder-build';
import { goFileNames, type MatchedFolder } from './walk';

/** Whether the current build takes a file of a folder. */
export type BuildFilter = (directory: string, name: string) => boolean;

/**
 * The packages outside the standard library that `roots` and their tests import, directly or not. An import that
 * cannot be resolved is left out here, and reported with the file that has it.
 */
export function dependenciesOf(
  resolvers: Resolvers,
  { resolver }: Placement,
  roots: readonly MatchedFolder[],
  isInBuild: BuildFilter,
): MatchedFolder[] {
  const { view } = resolvers.installation;
  const folders = new Map(roots.map((folder) => [view.identity(folder.directory), folder]));
  const rootCount = folders.size;
  const seenImports = new Set<string>();
  for (const { directory, names } of folders.values()) {
    const importer = { resolver, location: resolvers.place(directory).location };
    for (const name of names.filter((each) => isInBuild(directory, each))) {
      const text = view.readDisk(view.child(directory, name));
      for (const { path } of typeof text === 'string' ? readHeader(text).imports : []) {
        if (seenImports.has(path)) continue;
        seenImports.add(path);
        const found = resolvers.resolve(importer, path);
        if (isUnresolved(found) || found.origin === 'standard' || folders.has(view.identity(found.directory)))
          continue;
        folders.set(view.identity(found.directory), {
          directory: found.directory,
          names: goFileNames(view, found.directory).filter((file) => !isTestFile(file)),
        });
      }
    }
  }
  return [...folders.values()].slice(rootCount);
}
