// The lowered syntax: plain data that outlives the parser's tree. As in go/ast, types are
// expressions, because only name resolution can tell `f[i](x)` from `g[T](x)`.

import type { Span } from '../base/span';
import type { Declaration } from './declaration';

interface Syntax<Kind extends string> extends Span {
  readonly kind: Kind;
  /** Set once, after lowering. Only a `Root` has none. */
  parent: Node | undefined;
}

/** The top of every tree. It ties the nodes to their file. */
export interface Root extends Syntax<'root'> {
  readonly declaration: Declaration;
  readonly content: FuncDecl | TypeSpec | ValueSpec | BadExpr;
  /**
   * Whether any of the tree is a guess at broken text, or any text is left out of it. An edit should
   * not rest on such a tree. Parses a function's body, and so may throw `LimitExceeded`.
   */
  readonly repaired: boolean;
}

/** Also `nil`, `true`, `iota` and `_`. */
export interface Ident extends Syntax<'ident'> {
  readonly name: string;
}

export interface BasicLit extends Syntax<'basicLit'> {
  readonly form: 'int' | 'float' | 'imaginary' | 'rune' | 'string';
  /** As written, with its quotes. */
  readonly text: string;
}

/** Text that could not be parsed. Nothing is known about it. */
export type BadExpr = Syntax<'badExpr'>;

export interface CompositeLit extends Syntax<'compositeLit'> {
  /** Absent where the type is elided. */
  readonly type: Expr | undefined;
  /** The offset of `{`. The closing brace is at `end - 1`. */
  readonly open: number;
  readonly elements: readonly (Expr | KeyValue)[];
}

export interface KeyValue extends Syntax<'keyValue'> {
  readonly key: Expr;
  readonly value: Expr;
}

export interface FuncLit extends Syntax<'funcLit'> {
  readonly type: FuncType;
  readonly body: Block;
}

export interface Paren extends Syntax<'paren'> {
  readonly operand: Expr;
}

/** Also a qualified name, such as `io.Reader`. */
export interface Selector extends Syntax<'selector'> {
  readonly operand: Expr;
  readonly member: Ident;
}

/** Indexing, or the instantiation of a generic type or function. */
export interface Index extends Syntax<'index'> {
  readonly operand: Expr;
  readonly indices: readonly Expr[];
}

export interface SliceExpr extends Syntax<'sliceExpr'> {
  readonly operand: Expr;
  /** The bounds that are written. */
  readonly bounds: readonly Expr[];
}

export interface TypeAssertion extends Syntax<'typeAssertion'> {
  readonly operand: Expr;
  readonly type: Expr;
}

/** A call or a conversion. */
export interface Call extends Syntax<'call'> {
  readonly callee: Expr;
  readonly args: readonly Expr[];
  /** Whether `...` follows the last argument. */
  readonly spread: boolean;
}

/** `*x` is a pointer type or an indirection. `~T` stands only in constraints. */
export interface Unary extends Syntax<'unary'> {
  readonly operator: '*' | '&' | '<-' | '+' | '-' | '!' | '^' | '~';
  readonly operand: Expr;
}

/**
 * A left-to-right run of operators of one precedence, kept flat because generated code joins
 * thousands of strings. A union in a constraint is a run of `|`.
 */
export interface Binary extends Syntax<'binary'> {
  readonly operands: readonly Expr[];
  /** One fewer than the operands. */
  readonly operators: readonly string[];
}

export interface ArrayType extends Syntax<'arrayType'> {
  /** Absent for `[...]T`. */
  readonly length: Expr | undefined;
  readonly element: Expr;
}

export interface SliceType extends Syntax<'sliceType'> {
  readonly element: Expr;
}

export interface MapType extends Syntax<'mapType'> {
  readonly key: Expr;
  readonly element: Expr;
}

export type ChanDirection = 'both' | 'send' | 'receive';

export interface ChanType extends Syntax<'chanType'> {
  readonly direction: ChanDirection;
  readonly element: Expr;
}

export interface FuncType extends Syntax<'funcType'> {
  readonly params: readonly Param[];
  readonly results: readonly Param[];
}

/** A group of parameters, results or type parameters that share a type or constraint. */
export interface Param extends Syntax<'param'> {
  readonly names: readonly Ident[];
  /** For `...T`, this is `T`. */
  readonly type: Expr;
  readonly variadic: boolean;
}

export interface StructType extends Syntax<'structType'> {
  readonly fields: readonly FieldDecl[];
  /** Whether a syntax error may have cost it a field. */
  readonly broken: boolean;
}

export interface FieldDecl extends Syntax<'fieldDecl'> {
  /** Empty for an embedded field. */
  readonly names: readonly Ident[];
  /** For an embedded `*T`, a `Unary`. */
  readonly type: Expr;
  readonly tag: BasicLit | undefined;
}

export interface InterfaceType extends Syntax<'interfaceType'> {
  /** Methods, and embedded types or unions. */
  readonly elements: readonly (MethodSpec | Expr)[];
  /** Whether a syntax error may have cost it an element. */
  readonly broken: boolean;
}

export interface MethodSpec extends Syntax<'methodSpec'> {
  readonly name: Ident;
  readonly type: FuncType;
}

export interface FuncDecl extends Syntax<'funcDecl'> {
  readonly receiver: Param | undefined;
  readonly name: Ident;
  readonly typeParams: readonly Param[];
  readonly type: FuncType;
  /** Parsed on first access, since most requests need the signature alone. May throw `LimitExceeded`. */
  readonly body: Block | undefined;
}

/** Starts at the name, not at the keyword. */
export interface TypeSpec extends Syntax<'typeSpec'> {
  readonly name: Ident;
  readonly typeParams: readonly Param[];
  readonly isAlias: boolean;
  readonly type: Expr;
}

/** Starts at the first name, not at the keyword. */
export interface ValueSpec extends Syntax<'valueSpec'> {
  readonly keyword: 'var' | 'const';
  readonly names: readonly Ident[];
  readonly type: Expr | undefined;
  readonly values: readonly Expr[];
}

export interface Block extends Syntax<'block'> {
  readonly statements: readonly Stmt[];
}

export interface DeclStmt extends Syntax<'declStmt'> {
  readonly specs: readonly (TypeSpec | ValueSpec)[];
}

export interface ExprStmt extends Syntax<'exprStmt'> {
  readonly expr: Expr;
}

export interface Send extends Syntax<'send'> {
  readonly channel: Expr;
  readonly value: Expr;
}

/** `=`, `:=`, `+=` and the like. `++` and `--` have no right side. */
export interface Assign extends Syntax<'assign'> {
  readonly left: readonly Expr[];
  readonly operator: string;
  readonly right: readonly Expr[];
}

export interface GoOrDefer extends Syntax<'goOrDefer'> {
  readonly keyword: 'go' | 'defer';
  readonly call: Expr;
}

export interface Return extends Syntax<'return'> {
  readonly results: readonly Expr[];
}

export interface Branch extends Syntax<'branch'> {
  readonly keyword: 'break' | 'continue' | 'goto' | 'fallthrough';
  readonly label: string | undefined;
}

export interface Labeled extends Syntax<'labeled'> {
  readonly label: string;
  readonly statement: Stmt | undefined;
}

export interface If extends Syntax<'if'> {
  readonly init: Stmt | undefined;
  readonly condition: Expr;
  readonly body: Block;
  readonly otherwise: Block | If | undefined;
}

export interface For extends Syntax<'for'> {
  readonly init: Stmt | undefined;
  readonly condition: Expr | undefined;
  readonly post: Stmt | undefined;
  readonly body: Block;
}

export interface Range extends Syntax<'range'> {
  readonly left: readonly Expr[];
  /** Whether the operator is `:=`. */
  readonly defines: boolean;
  readonly operand: Expr;
  readonly body: Block;
}

export interface Switch extends Syntax<'switch'> {
  readonly init: Stmt | undefined;
  readonly tag: Expr | undefined;
  readonly clauses: readonly CaseClause[];
}

/** `switch init; binding := operand.(type)`. */
export interface TypeSwitch extends Syntax<'typeSwitch'> {
  readonly init: Stmt | undefined;
  readonly binding: Ident | undefined;
  readonly operand: Expr;
  readonly clauses: readonly CaseClause[];
}

export interface CaseClause extends Syntax<'caseClause'> {
  /** Empty for `default`. */
  readonly cases: readonly Expr[];
  readonly statements: readonly Stmt[];
}

export interface Select extends Syntax<'select'> {
  readonly clauses: readonly CommClause[];
}

export interface CommClause extends Syntax<'commClause'> {
  /** Absent for `default`. */
  readonly communication: Stmt | undefined;
  readonly statements: readonly Stmt[];
}

/** A statement that could not be parsed. It may do anything. */
export interface BadStmt extends Syntax<'badStmt'> {
  /** The names that it may declare: they hide outer ones, and their types are unknown. */
  readonly names: readonly Ident[];
}

export type Expr =
  | Ident
  | BasicLit
  | BadExpr
  | CompositeLit
  | FuncLit
  | Paren
  | Selector
  | Index
  | SliceExpr
  | TypeAssertion
  | Call
  | Unary
  | Binary
  | ArrayType
  | SliceType
  | MapType
  | ChanType
  | FuncType
  | StructType
  | InterfaceType;

export type Stmt =
  | Block
  | DeclStmt
  | ExprStmt
  | Send
  | Assign
  | GoOrDefer
  | Return
  | Branch
  | Labeled
  | If
  | For
  | Range
  | Switch
  | TypeSwitch
  | Select
  | BadStmt;

export type Node =
  | Root
  | Expr
  | Stmt
  | KeyValue
  | Param
  | FieldDecl
  | MethodSpec
  | FuncDecl
  | TypeSpec
  | ValueSpec
  | CaseClause
  | CommClause;
