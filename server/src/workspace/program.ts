// What the layers above see of the workspace.

import type { Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import type { Constraint } from './constraints/constraint';

export interface BuildTarget {
  readonly goos: string;
  readonly goarch: string;
  readonly tags: readonly string[];
  readonly cgo: boolean;
}

/** Something that an answer needed and could not have. Both parts are for the user. */
export interface UnresolvedReason {
  /** A clause, such as `module example.com/m v1.2.0 is not downloaded`. */
  readonly missing: string;
  /** An imperative, such as `run "go mod download"`. */
  readonly remedy?: string;
  /** Set where a check counts as complete without it, as without the names that cgo declares. */
  readonly isTolerable?: boolean;
}

export type PackageOrigin = 'workspace' | 'standard' | 'moduleCache' | 'vendor';

/** Within one `Program`, a package is always the same object. */
export interface Package {
  readonly name: string;
  /** As go/types gives it: an external test's ends in `_test`. */
  readonly importPath: string;
  readonly directory: string;
  /** Equal for all spellings of its folder, in any program. */
  readonly identity: string;
  readonly origin: PackageOrigin;
  readonly files: readonly SourceFile[];
  /** Also its tests, and the files with its name that only other builds take. Reads the whole folder. */
  readonly filesOfAllBuilds: readonly SourceFile[];
  /** Set where a file that may belong to it could not be read, so that declarations may be lacking. */
  readonly unresolved: UnresolvedReason | undefined;
  /** The receivers of its methods that are aliases: such methods belong to the aliased type. */
  readonly aliasedReceivers: readonly string[];
  /** The types, variables, constants and functions of this name. More than one is a compile error. */
  declarationsNamed(name: string): readonly Declaration[];
  /** The methods whose receiver is written with this type name, or only those called `name`. */
  methodsOf(receiver: string, name?: string): readonly Declaration[];
}

/**
 * One build, as one request sees it: a target, a module graph, and the tests of at most one
 * package. Its answers never change.
 */
export interface Program {
  readonly target: BuildTarget;
  /** The `N` of the toolchain `go1.N` that is in use. The standard library follows it, whatever go.mod says. */
  readonly release: number;
  /** Set where that toolchain is not the one that the module or the settings ask for. */
  readonly toolchainMismatch: UnresolvedReason | undefined;
  /** Whether an experiment such as `jsonv2` is on, by the toolchain's default or by GOEXPERIMENT. */
  hasExperiment(name: string): boolean;
  /** The file must have come from this program. */
  packageOf(file: SourceFile): Package;
  resolveImport(from: SourceFile, importPath: string): Package | UnresolvedReason;
  /** Why `resolveImport` has failed so far, for any file. */
  unresolvedImports(): UnresolvedReason[];
  /** The path by which `from` may import `target`, or nothing where Go forbids it (`internal`, `main`, a test, a module that is not required). */
  importPathFor(from: SourceFile, target: Package): string | undefined;
  /** Whether the file's name and build lines let it into this build. It may come from any program, or be a test. */
  takes(file: SourceFile): boolean;
  meets(constraint: Constraint): boolean;
  /** Whether any build takes both files. */
  canBuildTogether(first: SourceFile, second: SourceFile): boolean;
  /** The `N` of the file's language version `go1.N`. */
  languageVersion(file: SourceFile): number;
}

/** Picks one of the builds of a file, by other files that the build takes or leaves out. */
export interface BuildChoice {
  readonly including: readonly SourceFile[];
  readonly excluding: readonly SourceFile[];
}

/** A file in the build that it belongs to. */
export interface LoadedFile {
  readonly file: SourceFile;
  readonly program: Program;
}

export function isUnresolved(result: object): result is UnresolvedReason {
  return 'missing' in result;
}

export function unresolvedText({ missing, remedy }: UnresolvedReason): string {
  return remedy ? `${missing}; ${remedy}` : missing;
}
