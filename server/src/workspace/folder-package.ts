import type { Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import type { Selection } from './files/folder';
import type { Location } from './modules/resolver';
import type { Gap, Package, PackageOrigin } from './program';

/** A package whose files are read only when something in them is asked for. */
export class FolderPackage implements Package {
  readonly directory: string;
  readonly origin: PackageOrigin;
  private selected: Selection | undefined;

  constructor(
    readonly location: Location,
    readonly name: string,
    readonly importPath: string,
    private readonly select: () => Selection,
  ) {
    this.directory = location.directory;
    this.origin = location.origin;
  }

  get files(): readonly SourceFile[] {
    return this.selection.table.files;
  }

  get gap(): Gap | undefined {
    return this.selection.gap;
  }

  get aliasedReceivers(): readonly string[] {
    return this.selection.table.aliasedReceivers;
  }

  declarationsNamed(name: string): readonly Declaration[] {
    return this.selection.table.declarationsNamed(name);
  }

  methodsOf(receiver: string): readonly Declaration[] {
    return this.selection.table.methodsOf(receiver);
  }

  private get selection(): Selection {
    this.selected ??= this.select();
    return this.selected;
  }
}
