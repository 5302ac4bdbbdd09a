// A dependency may import the project's own packages, and so use their types.

import { dirname, join } from 'node:path';
import { remember } from '../../base/collections';
import { isTestFile } from '../../workspace/packages/folder-build';
import { isUnresolved } from '../../workspace/program';
import type { FileContext } from '../analysis';
import type { IndexedFile } from '../index/word-index';

/** The files of those dependencies of `files` whose modules may import the module around the context's file. */
export async function dependentFiles(
  context: FileContext,
  files: readonly IndexedFile[],
): Promise<IndexedFile[]> {
  const { analysis, checker, file } = context;
  const { revision, snapshot, pacer } = analysis;
  const moduleFiles = new Map<string, string>();
  const moduleFileOf = (folder: string): string =>
    remember(moduleFiles, folder, () => {
      const text = snapshot.readText(join(folder, 'go.mod'));
      return typeof text === 'string'
        ? text
        : dirname(folder) === folder
          ? ''
          : moduleFileOf(dirname(folder));
    });
  const [, modulePath] = /^module\s+"?([^\s"]+)/m.exec(moduleFileOf(snapshot.folderOf(file.path))) ?? [];
  if (!modulePath) return [];

  const folders = new Set(files.map(({ folder }) => folder));
  const known = new Set([...folders].map((folder) => snapshot.locate(folder).importPath));
  const pending = new Set(files.flatMap(({ imports }) => imports));
  const found: IndexedFile[] = [];
  for (const importPath of pending) {
    if (known.has(importPath)) continue;
    await pacer.yield();
    const pkg = checker.program.resolveImport(file, importPath);
    if (isUnresolved(pkg) || pkg.origin === 'standard' || folders.has(pkg.directory)) continue;
    // A module lists those that it imports, but a vendored one has lost its go.mod.
    if (pkg.origin !== 'vendor' && !moduleFileOf(pkg.directory).includes(`${modulePath} `)) continue;
    folders.add(pkg.directory);
    for (const each of (await revision.folder(snapshot, pkg.directory, pacer)).files) {
      if (isTestFile(each.path)) continue;
      found.push(each);
      for (const path of each.imports) pending.add(path);
    }
  }
  return found;
}
