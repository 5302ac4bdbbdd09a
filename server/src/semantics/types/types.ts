// Go's types. Whatever would need another declaration or package is a function, so that a request
// loads only what it touches. Compare types with `identical`, never with `===`.

import type { ChanDirection, Expr, FieldDecl, FuncDecl, Ident, MethodSpec, TypeSpec } from '../../syntax/ast';
import type { Package, UnresolvedReason } from '../../workspace/program';

/** A declared type or alias. Predeclared ones have neither package nor spec. */
export interface TypeName {
  readonly name: string;
  readonly package: Package | undefined;
  readonly spec: TypeSpec | undefined;
}

export interface Instance {
  readonly symbol: TypeName;
  readonly args: readonly Type[];
}

interface Aliasable<Kind extends string> {
  readonly kind: Kind;
  /** The alias by which the source spelled this type. It matters only when the type is printed. */
  readonly alias?: Instance;
}

export interface Basic extends Aliasable<'basic'> {
  /** A predeclared name, `unsafe.Pointer` or `nil`. An untyped constant bears its default type's name. */
  readonly name: string;
  readonly untyped: boolean;
}

export interface Named extends Aliasable<'named'>, Instance {}

export interface Pointer extends Aliasable<'pointer'> {
  readonly element: Type;
}

export interface Slice extends Aliasable<'slice'> {
  readonly element: Type;
}

export interface ArrayOf extends Aliasable<'array'> {
  readonly element: Type;
  length(): bigint | undefined;
  /** The length as it is written. Its value may differ between builds. */
  readonly lengthSyntax?: Expr | undefined;
}

export interface MapOf extends Aliasable<'map'> {
  readonly key: Type;
  readonly element: Type;
}

export interface Channel extends Aliasable<'chan'> {
  readonly direction: ChanDirection;
  readonly element: Type;
}

export interface Variable {
  /** Empty where it has none. */
  readonly name: string;
  type(): Type;
}

export interface Signature extends Aliasable<'signature'> {
  /** Those still to be inferred. */
  readonly typeParams: readonly TypeParam[];
  /** The leading type arguments of a partial instantiation. */
  readonly typeArgs: readonly Type[];
  /** For `...T`, the last one's type is `T`. */
  readonly params: readonly Variable[];
  readonly results: readonly Variable[];
  readonly variadic: boolean;
}

export interface Field extends Variable {
  readonly kind: 'field';
  readonly package: Package;
  readonly identifier: Ident;
  readonly declaration: FieldDecl;
  readonly embedded: boolean;
  /** Its place in its struct. */
  readonly index: number;
}

export interface Method {
  readonly kind: 'method';
  readonly name: string;
  /** Absent, like `declaration`, for the method of `error`. */
  readonly package: Package | undefined;
  readonly declaration: FuncDecl | MethodSpec | undefined;
  readonly pointerReceiver: boolean;
  type(): Signature;
}

export type Member = Field | Method;

export interface Struct extends Aliasable<'struct'> {
  readonly fields: readonly Field[];
  /** Set where fields may be lacking. */
  readonly unresolved: UnresolvedReason | undefined;
}

export interface Interface extends Aliasable<'interface'> {
  /** As written: its own methods, and the types and unions that it embeds. */
  readonly elements: readonly (Method | { readonly kind: 'embedded'; readonly syntax: Expr; type(): Type })[];
  /** Set where elements may be lacking. */
  readonly unresolved: UnresolvedReason | undefined;
}

export interface Term {
  readonly tilde: boolean;
  readonly type: Type;
}

export interface Union extends Aliasable<'union'> {
  readonly terms: readonly Term[];
}

/** The one kind of type whose object is its identity. */
export interface TypeParam {
  readonly kind: 'typeParam';
  readonly identifier: Ident;
  constraint(): Type;
}

/** The results of a call that has none, or several. */
export interface Tuple {
  readonly kind: 'tuple';
  readonly items: readonly Variable[];
}

export interface Unknown {
  readonly kind: 'unknown';
  readonly unresolved: UnresolvedReason;
}

export type Type =
  | Basic
  | Named
  | Pointer
  | Slice
  | ArrayOf
  | MapOf
  | Channel
  | Signature
  | Struct
  | Interface
  | Union
  | TypeParam
  | Tuple
  | Unknown;

export function unknown(unresolved: UnresolvedReason | string): Unknown {
  return {
    kind: 'unknown',
    unresolved: typeof unresolved === 'string' ? { missing: unresolved } : unresolved,
  };
}

/** The outcome of an operation that `operand` does not allow. An unknown operand passes its cause on. */
export function invalid(operand: Type, problem: string): Unknown {
  return operand.kind === 'unknown' ? operand : unknown(problem);
}

export function pointerTo(element: Type): Pointer {
  return { kind: 'pointer', element };
}

/** `T` for `*T`, and any other type as it is. */
export function dereference(type: Type): Type {
  return type.kind === 'pointer' ? type.element : type;
}

export function isUntyped(type: Type): type is Basic & { readonly untyped: true } {
  return type.kind === 'basic' && type.untyped;
}

export function isExported(name: string): boolean {
  const first = name.charCodeAt(0);
  return first < 128 ? first >= 65 && first <= 90 : /^\p{Lu}/u.test(name);
}

/** Whether code in `from` can name the member. Unexported names of different packages are different names. */
export function isAccessible(member: Member, from: Package | undefined): boolean {
  return member.package === from || isExported(member.name);
}

/** Equal for two members exactly when Go takes their names for the same. */
export function qualifiedName(member: Member): string {
  return isExported(member.name) ? member.name : `${member.package?.importPath}.${member.name}`;
}
