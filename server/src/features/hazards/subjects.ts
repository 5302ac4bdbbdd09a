// The struct types that the rules about declarations examine: named, local and anonymous ones.

import { remember } from '../../base/collections';
import { LIMITS } from '../../base/limits';
import type { Span } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { declaredType, underlying } from '../../semantics/declared-types';
import { resolveType } from '../../semantics/type-expressions';
import { dereference, type Field, type Struct, type Type } from '../../semantics/types';
import type { StructType, TypeSpec } from '../../syntax/ast';
import { enclosing, fileOf, unparen } from '../../syntax/walk';
import type { Rule, RuleContext } from '../diagnostics/rule';
import { perQuestion } from './per-question';

/** Where a type is declared: the spec of a defined type, or else the struct as written. */
export type Home = TypeSpec | StructType;

export interface Subject {
  readonly home: Home;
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

/** Visitors that call `examine` for each struct type whose fields pass the cheap test. */
export function visitStructs(
  examine: (subject: Subject, context: RuleContext) => void,
  isWorthALook: (struct: Struct) => boolean = embedsAnything,
): Rule['visit'] {
  const visit = (home: Home, context: RuleContext): void => {
    const subject = subjectAt(context.checker, home);
    if (subject && isWorthALook(subject.struct) && isShallow(context.checker, subject.type))
      examine(subject, context);
  };
  return {
    typeSpec(spec, context): void {
      if (!spec.isAlias && !isPlainIdiom(spec)) visit(spec, context);
    },
    structType(struct, context): void {
      const spec = specOf(struct);
      if (struct.fields.length > 0 && (!spec || spec.isAlias)) visit(struct, context);
    },
  };
}

export function embedsAnything({ fields }: Struct): boolean {
  return fields.some((field) => field.embedded);
}

export function homeOf(type: Type): Home | undefined {
  if (type.kind === 'named') return type.symbol.spec;
  const written = type.kind === 'struct' ? type.fields[0]?.declaration.parent : undefined;
  return written?.kind === 'structType' ? written : undefined;
}

/** The struct that an embedded field brings, if it gets findings of its own in the same run. */
export function neighbourBehind(checker: Checker, subject: Subject, field: Field): Subject | undefined {
  const home = homeOf(dereference(field.type()));
  if (!home || fileOf(home).header.generated) return undefined;
  return checker.packageOf(home) === checker.packageOf(subject.home) ? subjectAt(checker, home) : undefined;
}

/** For each step of a path, the other fields of its struct: those that a method at its end cannot see. */
export function fieldsBeside(
  checker: Checker,
  subject: Subject,
  path: readonly Field[],
): { before: Field[]; fields: Field[] }[] {
  return path.map((step, depth) => {
    const outer = path[depth - 1];
    const struct = outer ? underlying(checker, dereference(outer.type())) : subject.struct;
    const fields = struct.kind === 'struct' ? struct.fields.filter(({ name }) => name !== step.name) : [];
    return { before: path.slice(0, depth), fields };
  });
}

const heights: (checker: Checker) => Map<Home, number> = perQuestion(() => new Map());

/** Whether a type's embedding stays within `LIMITS.examinedDepth`. It costs one step a type, in all. */
export function isShallow(checker: Checker, root: Type): boolean {
  const known = heights(checker);
  const open = new Set<Home>();
  const heightOf = (type: Type): number => {
    const home = homeOf(type);
    if (!home || open.has(home)) return 0;
    let height = known.get(home);
    if (height !== undefined) return height;
    if (open.add(home).size > LIMITS.examinedDepth + 1) return Number.POSITIVE_INFINITY;
    const struct = underlying(checker, type);
    height = 0;
    for (const field of struct.kind === 'struct' ? struct.fields : []) {
      if (field.embedded) height = Math.max(height, 1 + heightOf(dereference(field.type())));
      if (height === Number.POSITIVE_INFINITY) return height;
    }
    open.delete(home);
    known.set(home, height);
    return height;
  };
  return heightOf(dereference(root)) <= LIMITS.examinedDepth;
}

const subjects: (checker: Checker) => WeakMap<Home, Subject | null> = perQuestion(() => new WeakMap());

function subjectAt(checker: Checker, home: Home): Subject | undefined {
  const build = (): Subject | null => {
    const type = home.kind === 'typeSpec' ? declaredType(checker, home) : resolveType(checker, home);
    const struct = underlying(checker, type);
    if (struct.kind !== 'struct' || struct.gap) return null;
    const name = (home.kind === 'typeSpec' ? home : specOf(home))?.name;
    return {
      home,
      type,
      struct,
      isDerived: home.kind === 'typeSpec' && unparen(home.type).kind !== 'structType',
      name: name?.name ?? 'this struct',
      span: { start: (name ?? home).start, end: name?.end ?? home.start + 'struct'.length },
    };
  };
  return remember(subjects(checker), home, build) ?? undefined;
}

function specOf(struct: StructType): TypeSpec | undefined {
  const spec = enclosing(struct, 'typeSpec');
  return spec && unparen(spec.type) === struct ? spec : undefined;
}

function isPlainIdiom(spec: TypeSpec): boolean {
  const around = unparen(spec.type).kind === 'structType' ? undefined : enclosing(spec, 'funcDecl');
  return around !== undefined && RENDERING_METHOD.test(around.name.name);
}
