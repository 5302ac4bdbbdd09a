import { remember } from '../../base/collections';
import type { SourceFile } from '../../syntax/source-file';
import type { Configuration } from '../constraints/configuration';
import { headerConstraint, holds, nameConstraint } from '../constraints/constraint';
import type { FileSelection, Folder } from '../files/folder';
import { UNNAMED_PACKAGE } from '../modules/import-path';
import type { PackageLocation } from '../modules/resolver';
import { isUnresolved, type UnresolvedReason } from '../program';
import { FolderPackage } from './folder-package';

export function isTestFile(name: string): boolean {
  return name.endsWith('_test.go');
}

function declaresMain(file: SourceFile): boolean {
  return file.declarations.some(({ kind, names }) => kind !== 'method' && names.includes('main'));
}

/** What a build takes from one folder beyond its ordinary files. */
export interface Focus {
  /** The folder's identity. */
  readonly folder: string;
  readonly withTests: boolean;
  /** A file that `isStandalone`, and whose package is made to suit it. */
  readonly standalone?: { readonly name: string; readonly file: SourceFile };
}

/** Sorts the files of one folder into packages, for one build. */
export class FolderBuild {
  /** The package that importers get. Absent where the build takes no file of the folder. */
  readonly primary: FolderPackage | undefined;
  private readonly variant: string;
  private readonly primaryName: string | undefined;
  private readonly packages: Map<string, FolderPackage> = new Map();

  constructor(
    readonly folder: Folder,
    private readonly location: PackageLocation,
    private readonly configuration: Configuration,
    private readonly focus: Focus | undefined,
  ) {
    this.variant = `${configuration.key} ${focus?.withTests ?? false}`;
    this.primaryName =
      folder.path === '' ? undefined : folder.packageName(this.variant, () => this.electName());
    this.primary = this.primaryName === undefined ? undefined : this.packageNamed(this.primaryName);
  }

  /** Why there is no primary package. */
  get unresolved(): UnresolvedReason {
    const unreadable = [...this.included(this.folder.names)].find(isUnresolved);
    const { goos, goarch } = this.configuration.target;
    if (unreadable) return unreadable;
    const missing = `package ${this.location.importPath} has no Go files for ${goos}/${goarch}`;
    return this.needsCgo() ? { missing: `${missing} without cgo`, isTolerable: true } : { missing };
  }

  private needsCgo(): boolean {
    const { target, release } = this.configuration;
    if (target.cgo) return false;
    const withCgo = this.configuration.vary(target, release, ['cgo']);
    return new FolderBuild(this.folder, this.location, withCgo, undefined).primary !== undefined;
  }

  packageFor(file: SourceFile): FolderPackage {
    return this.packageNamed(this.clauseOf(file));
  }

  /** True of a file that no build takes, and of one among several scripts that each have a main function. */
  isStandalone(name: string, file: SourceFile): boolean {
    if (!this.takes(name)) return true;
    if (this.clauseOf(file) !== 'main') return false;
    const mains = this.packageFor(file).declarationsNamed('main');
    return mains.some((main) => main.file === file) && mains.some((main) => main.file !== file);
  }

  private takes(name: string): boolean {
    return this.folder.path !== '' && [...this.included([name])].length > 0;
  }

  /** A file whose package clause is still being typed most likely belongs with its neighbours. */
  private clauseOf(file: SourceFile): string {
    return file.header.packageName ?? this.primaryName ?? 'main';
  }

  private packageNamed(name: string): FolderPackage {
    return remember(this.packages, name, () => {
      const { location, focus } = this;
      const standalone =
        focus?.standalone && this.clauseOf(focus.standalone.file) === name ? focus.standalone : undefined;
      let importPath = UNNAMED_PACKAGE;
      if (name === this.primaryName && !(standalone && name === 'main')) importPath = location.importPath;
      else if (name.endsWith('_test')) importPath = `${location.importPath}_test`;
      const select = (): FileSelection =>
        this.folder.select(`${this.variant} ${name} ${standalone?.name}`, () =>
          this.filesOf(name, standalone),
        );
      return new FolderPackage(this.folder, location, name, importPath, select);
    });
  }

  private filesOf(clause: string, standalone: Focus['standalone']): (SourceFile | UnresolvedReason)[] {
    // A program that is kept out of the build, such as a generator, is run alone.
    if (standalone && (this.folder.path === '' || (clause === 'main' && !this.takes(standalone.name))))
      return [standalone.file];
    const files = [...this.included(this.folder.names)].filter(
      (file) => isUnresolved(file) || this.clauseOf(file) === clause,
    );
    if (!standalone) return files;
    return [
      standalone.file,
      ...files.filter((file) => clause !== 'main' || isUnresolved(file) || !declaresMain(file)),
    ];
  }

  /** Reads only the files whose names let them in, and only as far as the caller goes. */
  private *included(names: readonly string[]): Generator<SourceFile | UnresolvedReason> {
    for (const name of names) {
      if ((isTestFile(name) && !this.focus?.withTests) || !holds(nameConstraint(name), this.configuration))
        continue;
      const file = this.folder.source(name);
      if (isUnresolved(file) || holds(headerConstraint(file.header), this.configuration)) yield file;
    }
  }

  /**
   * Go wants one name in a folder, so the first file that bears the folder's name, or that agrees
   * with another, decides it. One stray or half-typed clause then does not take the package over.
   */
  private electName(): string | undefined {
    // A doc.go is small, and tests count only where there is nothing else.
    const { names } = this.folder;
    const sources = names.filter((name) => !isTestFile(name));
    const ordered = sources.includes('doc.go')
      ? ['doc.go', ...sources.filter((name) => name !== 'doc.go')]
      : sources;
    const expected = this.location.importPath.slice(this.location.importPath.lastIndexOf('/') + 1);
    for (const candidates of [ordered, names.filter(isTestFile)]) {
      const seen: string[] = [];
      for (const file of this.included(candidates)) {
        const clause = isUnresolved(file) ? undefined : file.header.packageName;
        if (clause === undefined || clause === 'documentation') continue;
        const name = candidates === ordered ? clause : clause.replace(/_test$/, '');
        if (name === expected || (seen.includes(name) && name !== 'main')) return name;
        seen.push(name);
      }
      if (seen.length > 0) return seen.find((name) => name !== 'main') ?? 'main';
    }
    return undefined;
  }
}
