import type { Span } from '../base/span';
import type { SourceFile } from './source-file';

/**
 * A top-level declaration as the skim sees it. Each spec of a `type`, `var` or `const` group is
 * one, and starts at its first name. A function or method starts at `func`.
 */
export interface Declaration extends Span {
  readonly file: SourceFile;
  readonly kind: 'type' | 'alias' | 'var' | 'const' | 'func' | 'method';
  readonly names: readonly string[];
  /** For a method, its receiver's type name, without `*` or type parameters. */
  readonly receiver: string | undefined;
  /** For a function or method, the offset of its body's `{`. */
  readonly bodyStart: number | undefined;
  /** For a constant, its place in its group. */
  readonly iota: number;
  /** For a constant without values, the earlier one whose type and values it repeats. */
  readonly repeats: Declaration | undefined;
  /** Whether its extent is a guess, because brackets in it or in its group do not pair. */
  readonly damaged: boolean;
}

/** A declaration that the skim is still reading. */
export type PartialDeclaration = { -readonly [Key in keyof Declaration]: Declaration[Key] };

/** Spans the name, if any, and the quoted path. */
export interface ImportSpec extends Span {
  readonly path: string;
  /** The name written before the path, `.` and `_` included. */
  readonly name: string | undefined;
}

/** Spans from `import` to the path or the closing parenthesis. */
export interface ImportDecl extends Span {
  readonly grouped: boolean;
  readonly specs: readonly ImportSpec[];
}

/** What stands before the first declaration. Reading it costs nothing in the rest of the file. */
export interface Header {
  /** Absent where the file has no package clause. */
  readonly packageName: string | undefined;
  /** The offset behind the package's name, or 0. */
  readonly packageEnd: number;
  /** The expression of the `//go:build` line, where go/build would honour it. */
  readonly goBuild: string | undefined;
  /** What follows `+build` in each such line that go/build would honour. */
  readonly plusBuild: readonly string[];
  /** Whether it bears Go's `// Code generated ... DO NOT EDIT.` line. */
  readonly generated: boolean;
  readonly importDecls: readonly ImportDecl[];
  readonly imports: readonly ImportSpec[];
}
