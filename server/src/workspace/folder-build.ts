import { remember } from '../base/collections';
import type { SourceFile } from '../syntax/source-file';
import type { Configuration } from './constraints/configuration';
import { headerConstraint, holds, nameConstraint } from './constraints/constraint';
import type { Folder, Selection } from './files/folder';
import { FolderPackage } from './folder-package';
import { UNNAMED_PACKAGE } from './modules/import-path';
import type { Location } from './modules/resolver';
import { type Gap, isGap } from './program';

export function isTestFile(name: string): boolean {
  return name.endsWith('_test.go');
}

function declaresMain(file: SourceFile): boolean {
  return (
    file.text.includes('main') &&
    file.declarations.some(({ kind, names }) => kind === 'func' && names[0] === 'main')
  );
}

/** Sorts the files of one folder into packages, for one build. */
export class FolderBuild {
  /** The package that importers get. Absent where the build takes no file of the folder. */
  readonly primary: FolderPackage | undefined;
  private readonly variant: string;
  private readonly others: Map<string, FolderPackage> = new Map();

  constructor(
    readonly folder: Folder,
    private readonly location: Location,
    private readonly configuration: Configuration,
    private readonly withTests: boolean,
  ) {
    this.variant = `${configuration.key} ${withTests}`;
    const name = folder.packageName(this.variant, () => this.electName());
    // A file whose package clause is still being typed most likely belongs here.
    const belongs = (file: SourceFile): boolean => (file.header.packageName ?? name) === name;
    this.primary =
      name === undefined
        ? undefined
        : new FolderPackage(location, name, location.importPath, () => this.select('', belongs));
  }

  /** Why there is no primary package. */
  get gap(): Gap {
    const unreadable = [...this.included(this.folder.names)].find(isGap);
    const { goos, goarch } = this.configuration.target;
    return (
      unreadable ?? { missing: `package ${this.location.importPath} has no Go files for ${goos}/${goarch}` }
    );
  }

  /** The package that answers for a file of the folder, even for one that no build takes. */
  packageFor(fileName: string, file: SourceFile): FolderPackage {
    const { primary, location } = this;
    const clause = file.header.packageName ?? primary?.name ?? 'main';
    const isSameClause = (other: SourceFile): boolean => other.header.packageName === clause;
    const other = (key: string, importPath: string, select: () => Selection): FolderPackage =>
      remember(this.others, key, () => new FolderPackage(location, clause, importPath, select));
    const own = (neighbours: (neighbour: SourceFile) => boolean): FolderPackage => {
      const key = `file ${fileName}`;
      return other(key, UNNAMED_PACKAGE, () => this.select(key, neighbours, file));
    };

    // A program that is kept out of the build, such as a generator, is run alone.
    if (location.directory === '' || [...this.included([fileName])].length === 0) {
      return own((neighbour) => location.directory !== '' && clause !== 'main' && isSameClause(neighbour));
    }
    const importPath =
      isTestFile(fileName) && clause.endsWith('_test') ? `${location.importPath}_test` : UNNAMED_PACKAGE;
    const shared =
      clause === primary?.name ? primary : other(clause, importPath, () => this.select(clause, isSameClause));
    // A folder of scripts, each with its own main function, is run one at a time.
    const isScript = clause === 'main' && shared.declarationsNamed('main').length > 1 && declaresMain(file);
    const hasRival = isScript && shared.declarationsNamed('main').some((main) => main.file !== file);
    return hasRival ? own((neighbour) => isSameClause(neighbour) && !declaresMain(neighbour)) : shared;
  }

  private select(key: string, accepts: (file: SourceFile) => boolean, first?: SourceFile): Selection {
    return this.folder.select(`${this.variant} ${key}`, () => {
      const files = [...this.included(this.folder.names)].filter(
        (file) => isGap(file) || (file !== first && accepts(file)),
      );
      return first ? [first, ...files] : files;
    });
  }

  /** Reads only the files whose names let them in, and only as far as the caller goes. */
  private *included(names: readonly string[]): Generator<SourceFile | Gap> {
    for (const name of names) {
      if ((isTestFile(name) && !this.withTests) || !holds(nameConstraint(name), this.configuration)) continue;
      const file = this.folder.source(name);
      if (isGap(file) || holds(headerConstraint(file.header), this.configuration)) yield file;
    }
  }

  /**
   * Go wants one name in a folder, so the first file that bears the folder's name, or that agrees
   * with another, settles it. One stray or half-typed clause then does not take the package over.
   */
  private electName(): string | undefined {
    // A doc.go is small, and tests have a say only where there is nothing else.
    const { names } = this.folder;
    const sources = names.filter((name) => !isTestFile(name));
    const ordered = sources.includes('doc.go')
      ? ['doc.go', ...sources.filter((name) => name !== 'doc.go')]
      : sources;
    const expected = this.location.importPath.slice(this.location.importPath.lastIndexOf('/') + 1);
    for (const candidates of [ordered, names.filter(isTestFile)]) {
      const seen: string[] = [];
      for (const file of this.included(candidates)) {
        const clause = isGap(file) ? undefined : file.header.packageName;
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
