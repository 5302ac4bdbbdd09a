import type { TextEdit } from '../../base/text-edit';
import type { Checker } from '../../semantics/checker';
import { likelyPackageName, resolveName } from '../../semantics/names';
import { findLocal } from '../../semantics/scopes';
import type { Node } from '../../syntax/ast';
import type { ImportSpec } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved, type Package } from '../../workspace/program';
import { Refusal } from '../refusal';
import { declarationsElsewhere } from '../safety/other-builds';
import { importEdits } from './import-edits';

interface AddedImport {
  readonly path: string;
  readonly name: string;
  readonly packageName: string;
}

/** The imports of one file, and those that an edit of it is going to add. */
export class Imports {
  private readonly added: AddedImport[] = [];

  constructor(
    readonly checker: Checker,
    readonly file: SourceFile,
  ) {}

  /** `name` of another package as it is written at `at`, where the `hidden` names are taken too. */
  qualify(target: Package | 'unsafe', name: string, at: Node, hidden: ReadonlySet<string>): string {
    const isVisible = (word: string): boolean =>
      !hidden.has(word) && !findLocal(this.checker, word, at, at.start);
    const packageName = target === 'unsafe' ? target : target.name;
    for (const spec of this.file.header.imports) {
      const written = spec.name ?? packageName;
      if (written === '_' || !isVisible(written === '.' ? name : written) || !this.leadsTo(spec, target))
        continue;
      return written === '.' ? name : `${written}.${name}`;
    }
    const path = target === 'unsafe' ? target : this.checker.program.importPathFor(this.file, target);
    if (path === undefined) {
      const importPath = target === 'unsafe' ? target : target.importPath;
      throw new Refusal(`${packageName}.${name} is in ${importPath}, which this file may not import`);
    }
    let added = this.added.find((each) => each.path === path && isVisible(each.name));
    if (!added) {
      added = { path, packageName, name: this.freeName(path, packageName, at, isVisible) };
      this.added.push(added);
    }
    return `${added.name}.${name}`;
  }

  /** Runs `work`, and forgets the imports that it asked for if it throws. */
  allOrNothing<Result>(work: () => Result): Result {
    const count = this.added.length;
    try {
      return work();
    } catch (error) {
      this.added.length = count;
      throw error;
    }
  }

  /** The edits that add the imports which have been asked for. */
  edits(): TextEdit[] {
    const specs = this.added.map(({ path, name, packageName }) => ({
      path,
      name: name === packageName && likelyPackageName(path) === name ? undefined : name,
    }));
    return importEdits(this.file, specs);
  }

  private leadsTo({ path }: ImportSpec, target: Package | 'unsafe'): boolean {
    if (target === 'unsafe') return path === target;
    // Resolving an import reads its folder, so those that cannot match are passed over.
    const mayMatch = path.startsWith('.') || target.importPath.endsWith(path);
    return mayMatch && this.checker.program.resolveImport(this.file, path) === target;
  }

  private freeName(path: string, usual: string, at: Node, isVisible: (name: string) => boolean): string {
    const { checker, file } = this;
    const pkg = checker.program.packageOf(file);
    if (pkg.unresolved) throw new Refusal(pkg.unresolved.missing);
    if (file.header.packageName === undefined) throw new Refusal('the file has no package clause');
    const mayNameMissingPackage = (spec: ImportSpec, name: string): boolean =>
      !spec.name &&
      likelyPackageName(spec.path) === name &&
      isUnresolved(checker.program.resolveImport(file, spec.path));
    const isFree = (name: string): boolean =>
      isVisible(name) &&
      name !== 'init' &&
      name !== 'main' &&
      !this.added.some((each) => each.name === name) &&
      !resolveName(checker, name, at) &&
      !file.header.imports.some((spec) => mayNameMissingPackage(spec, name)) &&
      declarationsElsewhere(checker, file, pkg, name).every(({ kind }) => kind === 'method');
    let name = (/^v\d/.test(usual) ? this.namesForVersion(path, usual) : [usual]).find(isFree);
    for (let serial = 2; !name; serial++)
      name = [`${usual}${/\d$/.test(usual) ? '_' : ''}${serial}`].find(isFree);
    return name;
  }

  /** `v1` says little, so the name that the file's neighbours use comes first, and `metav1` last. */
  private namesForVersion(path: string, usual: string): string[] {
    const { files } = this.checker.program.packageOf(this.file);
    const inUse = files
      .filter(({ header }) => !header.generated)
      .flatMap(({ header }) =>
        header.imports.filter((spec) => spec.path === path).map(({ name }) => name ?? usual),
      );
    return [...inUse, usual, `${path.split('/').at(-2)}${usual}`].filter((name) => /^[a-z]\w*$/.test(name));
  }
}
