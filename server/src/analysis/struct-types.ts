// The struct types that the rules about declarations examine: named, local and anonymous ones.

import { remember } from '../base/collections';
import { LIMITS } from '../base/limits';
import type { Span } from '../base/span';
import type { Checker } from '../semantics/checker';
import { perChecker } from '../semantics/per-checker';
import { declaredType, underlying } from '../semantics/types/declared-types';
import { resolveType } from '../semantics/types/type-expressions';
import { dereference, type Field, type Struct, type Type } from '../semantics/types/types';
import type { StructType, TypeSpec } from '../syntax/ast';
import { fileOf, specOf, unparen } from '../syntax/walk';

/** Where a type is declared: the spec of a defined type, or else the struct as written. */
export type StructDeclaration = TypeSpec | StructType;

export interface DeclaredStruct {
  readonly syntax: StructDeclaration;
  readonly type: Type;
  readonly struct: Struct;
  /** Whether it is `U` in `type U T`, whose fields are written elsewhere. */
  readonly isDerived: boolean;
  /** How a message calls it. */
  readonly name: string;
  readonly span: Span;
}

/** The methods in which a local `type plain T` sheds the methods of `T` on purpose. */
export const RENDERING_METHOD: RegExp =
  /^((Un)?marshal\w*|Gob(En|De)code|Append(Text|Binary)|(Go)?String|Format|Error)$/i;

export function embedsAnything({ fields }: Struct): boolean {
  return fields.some((field) => field.embedded);
}

export function structDeclarationOf(type: Type): StructDeclaration | undefined {
  if (type.kind === 'named') return type.symbol.spec;
  const written = type.kind === 'struct' ? type.fields[0]?.declaration.parent : undefined;
  return written?.kind === 'structType' ? written : undefined;
}

/** The struct that an embedded field brings, if it gets findings of its own in the same run. */
export function neighbourBehind(
  checker: Checker,
  subject: DeclaredStruct,
  field: Field,
): DeclaredStruct | undefined {
  const syntax = structDeclarationOf(dereference(field.type()));
  if (!syntax || fileOf(syntax).header.generated) return undefined;
  return checker.packageOf(syntax) === checker.packageOf(subject.syntax)
    ? declaredStructAt(checker, syntax)
    : undefined;
}

/** For each step of a path, the other fields of its struct: those that a method at its end cannot see. */
export function fieldsBeside(
  checker: Checker,
  subject: DeclaredStruct,
  path: readonly Field[],
): { before: Field[]; fields: Field[] }[] {
  return path.map((step, depth) => {
    const outer = path[depth - 1];
    const struct = outer ? underlying(checker, dereference(outer.type())) : subject.struct;
    const fields = struct.kind === 'struct' ? struct.fields.filter(({ name }) => name !== step.name) : [];
    return { before: path.slice(0, depth), fields };
  });
}

const heights: (checker: Checker) => Map<StructDeclaration, number> = perChecker(() => new Map());

/** Whether a type's embedding stays within `LIMITS.examinedDepth`. It costs one step a type, in all. */
export function isShallow(checker: Checker, root: Type): boolean {
  const known = heights(checker);
  const open = new Set<StructDeclaration>();
  const heightOf = (type: Type): number => {
    const syntax = structDeclarationOf(type);
    if (!syntax || open.has(syntax)) return 0;
    let height = known.get(syntax);
    if (height !== undefined) return height;
    if (open.add(syntax).size > LIMITS.examinedDepth + 1) return Number.POSITIVE_INFINITY;
    const struct = underlying(checker, type);
    height = 0;
    for (const field of struct.kind === 'struct' ? struct.fields : []) {
      if (field.embedded) height = Math.max(height, 1 + heightOf(dereference(field.type())));
      if (height === Number.POSITIVE_INFINITY) return height;
    }
    open.delete(syntax);
    known.set(syntax, height);
    return height;
  };
  return heightOf(dereference(root)) <= LIMITS.examinedDepth;
}

const subjects: (checker: Checker) => WeakMap<StructDeclaration, DeclaredStruct | null> = perChecker(
  () => new WeakMap(),
);

export function declaredStructAt(checker: Checker, syntax: StructDeclaration): DeclaredStruct | undefined {
  const build = (): DeclaredStruct | null => {
    const type = syntax.kind === 'typeSpec' ? declaredType(checker, syntax) : resolveType(checker, syntax);
    const struct = underlying(checker, type);
    if (struct.kind !== 'struct' || struct.unresolved) return null;
    const name = (syntax.kind === 'typeSpec' ? syntax : specOf(syntax))?.name;
    return {
      syntax,
      type,
      struct,
      isDerived: syntax.kind === 'typeSpec' && unparen(syntax.type).kind !== 'structType',
      name: name?.name ?? 'this struct',
      span: { start: (name ?? syntax).start, end: name?.end ?? syntax.start + 'struct'.length },
    };
  };
  return remember(subjects(checker), syntax, build) ?? undefined;
}
