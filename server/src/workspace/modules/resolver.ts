import type { PackageOrigin, UnresolvedReason } from '../program';
import type { Toolchain } from '../toolchain/toolchain';

/** A folder, with what its place in a module or in GOROOT says about it. */
export interface PackageLocation {
  readonly directory: string;
  readonly importPath: string;
  readonly origin: PackageOrigin;
  readonly immutable: boolean;
  readonly languageVersion: number;
  /** Whether importing it would need a new line in go.mod. */
  readonly isUnlisted?: boolean;
}

/** Maps import paths to folders and back, for the packages outside the standard library. */
export interface Resolver {
  readonly toolchain: Toolchain;
  /** Nothing where the folder is no part of this build. */
  locate(directory: string): PackageLocation | undefined;
  resolve(from: PackageLocation, importPath: string): PackageLocation | UnresolvedReason;
  /** The trees that may hold packages whose import paths start with `prefix`. */
  treesFor(prefix: string): PackageLocation[];
  /** The roots of the main modules. */
  mainTrees(): PackageLocation[];
  /** What the build needs and lacks. */
  unresolvedReasons(): UnresolvedReason[];
}
