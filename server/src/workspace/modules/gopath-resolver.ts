import type { FileView } from '../files/file-view';
import type { UnresolvedReason } from '../program';
import type { Toolchain } from '../toolchain/toolchain';
import { joinImportPath, prefixesOf } from './import-path';
import type { PackageLocation, Resolver } from './resolver';

/** Resolves outside any module. With no `roots` modules are on, and only the standard library is at hand. */
export class GopathResolver implements Resolver {
  constructor(
    private readonly view: FileView,
    readonly toolchain: Toolchain,
    private readonly roots: readonly string[],
    /** Why the go.mod that stands above the folder is not used. */
    private readonly obstacle?: UnresolvedReason,
  ) {}

  locate(directory: string): PackageLocation | undefined {
    for (const root of this.roots) {
      const importPath = this.view.below(this.view.child(root, 'src'), directory);
      if (importPath) return { ...this.locationIn(root, importPath), directory };
    }
    return undefined;
  }

  resolve(from: PackageLocation, importPath: string): PackageLocation | UnresolvedReason {
    if (this.obstacle) return this.obstacle;
    if (this.roots.length === 0) {
      return {
        missing: `no go.mod provides package ${importPath}`,
        remedy: 'run "go mod init" and "go mod tidy"',
      };
    }
    const vendored = [...prefixesOf(from.importPath), ''].map((prefix) =>
      joinImportPath(prefix, `vendor/${importPath}`),
    );
    const found = [...vendored, importPath]
      .flatMap((path) => this.roots.map((root) => this.locationIn(root, path)))
      .find(
        ({ directory }) => this.view.isFolder(directory) && this.view.folder(directory, false).hasGoFiles,
      );
    return found ?? { missing: `package ${importPath} is not in GOROOT or GOPATH` };
  }

  treesFor(): PackageLocation[] {
    return this.roots.map((root) => this.locationIn(root, ''));
  }

  mainTrees(): PackageLocation[] {
    return [];
  }

  unresolvedReasons(): UnresolvedReason[] {
    return this.obstacle ? [this.obstacle] : [];
  }

  private locationIn(root: string, importPath: string): PackageLocation {
    return {
      directory: this.view.child(root, joinImportPath('src', importPath)),
      importPath,
      origin: /(^|\/)vendor\//.test(importPath) ? 'vendor' : 'workspace',
      immutable: false,
      languageVersion: this.toolchain.release,
    };
  }
}
