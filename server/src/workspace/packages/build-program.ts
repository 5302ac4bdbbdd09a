import { remember } from '../../base/collections';
import type { SourceFile } from '../../syntax/source-file';
import type { Configuration } from '../constraints/configuration';
import type { Constraint } from '../constraints/constraint';
import { fileConstraint, headerConstraint, holds, languageVersionIn } from '../constraints/constraint';
import { nearestConfiguration } from '../constraints/nearest-configuration';
import type { FileView } from '../files/file-view';
import { splitPath } from '../files/paths';
import { importPathBelow, internalParent, withoutVendorPrefix } from '../modules/import-path';
import type { PackageLocation, Resolver } from '../modules/resolver';
import type { Resolvers } from '../modules/resolvers';
import {
  type BuildTarget,
  isUnresolved,
  type Package,
  type Program,
  type UnresolvedReason,
} from '../program';
import { type Focus, FolderBuild } from './folder-build';
import type { FolderPackage } from './folder-package';

export class BuildProgram implements Program {
  readonly target: BuildTarget;
  readonly release: number;
  readonly toolchainMismatch: UnresolvedReason | undefined;
  private readonly failedImports: Map<string, UnresolvedReason> = new Map();
  private readonly view: FileView;
  /** By import path and identity, so that two spellings of a folder give one package. */
  private readonly builds: Map<string, FolderBuild> = new Map();
  private readonly buildsByPath: Map<string, FolderBuild> = new Map();
  private readonly packages: Map<SourceFile, FolderPackage> = new Map();
  private readonly imports: Map<FolderPackage, Map<string, FolderPackage | UnresolvedReason>> = new Map();

  constructor(
    private readonly resolvers: Resolvers,
    private readonly resolver: Resolver,
    private readonly configuration: Configuration,
    private readonly focus: Focus | undefined,
  ) {
    this.view = resolvers.installation.view;
    this.target = configuration.target;
    this.release = resolver.toolchain.release;
    this.toolchainMismatch = resolver.toolchain.unresolved;
  }

  hasExperiment(name: string): boolean {
    return this.configuration.has(`goexperiment.${name}`);
  }

  packageOf(file: SourceFile): FolderPackage {
    return this.packages.get(file) ?? this.findPackage(file);
  }

  private findPackage(file: SourceFile): FolderPackage {
    const build = this.buildsByPath.get(splitPath(this.view.paths, file.path).directory);
    if (!build) throw new Error(`${file.path} did not come from this program`);
    const found = build.packageFor(file);
    this.packages.set(file, found);
    return found;
  }

  resolveImport(from: SourceFile, importPath: string): FolderPackage | UnresolvedReason {
    const importer = this.packageOf(from);
    const known = remember(this.imports, importer, () => new Map<string, FolderPackage | UnresolvedReason>());
    const found = remember(known, importPath, () => {
      const location = this.resolvers.resolve(
        { resolver: this.resolver, location: importer.location },
        importPath,
      );
      if (isUnresolved(location)) return location;
      const build = this.buildOf(location);
      return build.primary ?? build.unresolved;
    });
    // `importPathFor` also tries paths that the file does not import.
    if (isUnresolved(found) && from.header.imports.some(({ path }) => path === importPath))
      this.failedImports.set(found.missing, found);
    return found;
  }

  unresolvedImports(): UnresolvedReason[] {
    return [...this.failedImports.values()];
  }

  importPathFor(from: SourceFile, target: Package): string | undefined {
    const importer = this.packageOf(from);
    if (target === importer || target.name === 'main') return undefined;
    const candidates = new Set([target.importPath, withoutVendorPrefix(target.importPath)]);
    return [...candidates].find((path) => {
      if (/(^|\/)vendor\//.test(path) || this.resolveImport(from, path) !== target) return false;
      const location = this.resolvers.resolve({ resolver: this.resolver, location: importer.location }, path);
      if (isUnresolved(location) || (location.isUnlisted && importer.origin === 'workspace')) return false;
      const parent = internalParent(target.importPath);
      if (parent === undefined) return true;
      if (target.origin === 'standard' && importer.origin !== 'standard') return false;
      return importPathBelow(parent, importer.location.importPath) !== undefined;
    });
  }

  takes(file: SourceFile): boolean {
    return this.meets(fileConstraint(this.view.paths, file));
  }

  meets(constraint: Constraint): boolean {
    return holds(constraint, this.configuration);
  }

  canBuildTogether(first: SourceFile, second: SourceFile): boolean {
    const operands = [first, second].map((file) => fileConstraint(this.view.paths, file));
    return nearestConfiguration(this.configuration, { kind: 'all', operands }) !== undefined;
  }

  languageVersion(file: SourceFile): number {
    // A script that no build takes is run by its file name, and so lies outside its module.
    const isScript =
      this.focus?.standalone?.file === file && !holds(headerConstraint(file.header), this.configuration);
    const fallback = isScript ? this.release : this.packageOf(file).location.languageVersion;
    return languageVersionIn(file.header) ?? fallback;
  }

  buildOf(location: PackageLocation): FolderBuild {
    const folder = this.view.folder(location.directory, location.immutable);
    const known = this.buildsByPath.get(folder.path);
    return (
      known ??
      remember(this.builds, `${location.importPath} ${folder.identity}`, () => {
        const build = new FolderBuild(
          folder,
          location,
          this.configuration,
          folder.identity === this.focus?.folder ? this.focus : undefined,
        );
        this.buildsByPath.set(folder.path, build);
        return build;
      })
    );
  }
}
