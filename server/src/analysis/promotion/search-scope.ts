// The files that a search for a field's uses covers: every build of the project and of the workspace folders.

import { join } from 'node:path';
import { append, remember } from '../../base/collections';
import { isExported } from '../../semantics/types/types';
import { withoutVendorPrefix } from '../../workspace/modules/import-path';
import type { Snapshot } from '../../workspace/snapshot';
import type { FileContext } from '../analysis';
import { FileSet, fileSetName } from '../index/file-set';
import type { NameVisibility } from '../index/references';
import { mayHaveWord } from '../index/word-filter';
import type { IndexedFile } from '../index/word-index';
import { dependentFiles } from './dependent-files';

export class SearchScope {
  private readonly byFolder: Map<string, IndexedFile[]> = new Map();
  private readonly byImport: Map<string, IndexedFile[]> = new Map();
  private readonly viewers: Map<string, readonly IndexedFile[]> = new Map();
  private readonly importPaths: Map<string, string> = new Map();
  private readonly set: FileSet;

  private constructor(
    private readonly snapshot: Snapshot,
    readonly files: readonly IndexedFile[],
    /** Whether the field's own module is among the files, and so all code that can pass its values on. */
    readonly isClosed: boolean,
    /** Those of the files that belong to dependencies. */
    readonly dependencies: ReadonlySet<string>,
  ) {
    this.set = new FileSet('field search', files);
    for (const file of files) {
      append(this.byFolder, file.folder, file);
      for (const path of file.imports) append(this.byImport, path.startsWith('.') ? '.' : path, file);
    }
  }

  /** Around the file that declares the field. Of a dependency, only that file's package is searched. */
  static async around(context: FileContext, withDependencies: boolean): Promise<SearchScope> {
    const { analysis, checker, file } = context;
    const { revision, snapshot, pacer } = analysis;
    const folder = snapshot.folderOf(file.path);
    const workspace = await revision.workspace(snapshot, pacer);
    const { origin } = checker.program.packageOf(file);
    const isClosed = origin === 'workspace' || workspace.hasFolder(folder);
    const own = await (isClosed
      ? revision.project(snapshot, folder, pacer)
      : revision.folder(snapshot, folder, pacer));
    const files = [...own.files, ...workspace.files.filter((each) => !own.hasFolder(each.folder))];
    // What the standard library vendors is a part of it, and uses the rest.
    const roots = isClosed && origin === 'standard' ? snapshot.projectRoots(folder) : [];
    const vendored = await revision.fileSet(
      snapshot,
      fileSetName('modules', ...roots.map((root) => join(root, 'vendor'))),
      pacer,
    );
    files.push(...vendored.files.filter((each) => !own.hasFolder(each.folder)));
    const others = withDependencies ? await dependentFiles(context, files) : [];
    return new SearchScope(
      snapshot,
      [...files, ...others],
      isClosed,
      new Set(others.map(({ path }) => path)),
    );
  }

  /** The files that may use a name. */
  filesUsing({ name, directory, isPackageLevel }: NameVisibility): string[] {
    const reach = !isExported(name) ? 'package' : isPackageLevel ? 'importers' : 'dependents';
    const passes = mayHaveWord(name);
    return remember(this.viewers, `${reach} ${directory}`, () => this.filesWithin(reach, directory))
      .filter(({ words }) => passes(words))
      .map(({ path }) => path);
  }

  private filesWithin(reach: 'package' | 'importers' | 'dependents', folder: string): readonly IndexedFile[] {
    const filesOf = (each: string): IndexedFile[] => this.byFolder.get(each) ?? [];
    const importPathOf = (each: string): string =>
      remember(this.importPaths, each, () => withoutVendorPrefix(this.snapshot.locate(each).importPath));
    if (reach === 'package') return filesOf(folder);
    if (reach === 'importers') {
      const importers = [importPathOf(folder), '.'].flatMap((path) => this.byImport.get(path) ?? []);
      return [...new Set([...filesOf(folder), ...importers])];
    }
    const isGraphKnown = this.isClosed && !this.byImport.has('.');
    return isGraphKnown ? [...this.set.dependentsOf(folder, importPathOf)].flatMap(filesOf) : this.files;
  }
}
