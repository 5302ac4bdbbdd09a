import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import type { FileSelection, Folder } from '../files/folder';
import { isHidden } from '../files/paths';
import type { PackageLocation } from '../modules/resolver';
import { isUnresolved, type Package, type PackageOrigin, type UnresolvedReason } from '../program';

/** A package whose files are read only when something in them is asked for. */
export class FolderPackage implements Package {
  readonly directory: string;
  readonly identity: string;
  readonly origin: PackageOrigin;
  private selected: FileSelection | undefined;

  constructor(
    private readonly folder: Folder,
    readonly location: PackageLocation,
    readonly name: string,
    readonly importPath: string,
    private readonly select: () => FileSelection,
  ) {
    this.directory = location.directory;
    this.identity = folder.identity;
    this.origin = location.origin;
  }

  get files(): readonly SourceFile[] {
    return this.selection.table.files;
  }

  get filesOfAllBuilds(): readonly SourceFile[] {
    const { folder } = this;
    const others = (folder.path === '' ? [] : folder.names)
      .filter((name) => !isHidden(name))
      .map((name) => folder.source(name))
      .filter((file): file is SourceFile => !isUnresolved(file) && file.header.packageName === this.name);
    return [...new Set([...this.files, ...others])];
  }

  get unresolved(): UnresolvedReason | undefined {
    return this.selection.unresolved;
  }

  get aliasedReceivers(): readonly string[] {
    return this.selection.table.aliasedReceivers;
  }

  declarationsNamed(name: string): readonly Declaration[] {
    return this.selection.table.declarationsNamed(name);
  }

  methodsOf(receiver: string, name?: string): readonly Declaration[] {
    return this.selection.table.methodsOf(receiver, name);
  }

  private get selection(): FileSelection {
    this.selected ??= this.select();
    return this.selected;
  }
}
