// Two fields of one name in a struct, of which the code writes one and reads the other.

import { remember } from '../../base/collections';
import { LIMITS, withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { embeddingAccess } from '../../semantics/expressions/embedding-root';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { isSameMember, startsWith } from '../../semantics/members/paths';
import { splitReceiver } from '../../semantics/scopes';
import { underlying } from '../../semantics/types/declared-types';
import { identical, tagOf } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Field, Struct, Type } from '../../semantics/types/types';
import { dereference, isExported, qualifiedName } from '../../semantics/types/types';
import type { Call, CompositeLit, Expr, Node, Selector } from '../../syntax/ast';
import { enclosing, rootOf, walk, withoutOperator } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import type { Chain } from '../flow/chains';
import { chainFrom } from '../flow/chains';
import { variableOf } from '../flow/variables';
import { isVariable } from '../overrides/method-bodies';
import {
  implementsInterface,
  isDeclared,
  methodsOfInterface,
  promotedMethods,
} from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { structDeclarationOf } from '../struct-types';
import { eachDeclarationUsing, elementFor } from './constructions';
import type { FieldAccess } from './field-accesses';
import { FieldAccesses } from './field-accesses';
import { assignedValue } from './field-uses';

export interface SplitField {
  readonly written: readonly Field[];
  readonly read: readonly Field[];
  readonly write: Node;
  readonly reading: Node;
  /** Whether nothing writes the field that is read. Otherwise, nothing reads the one that is written. */
  readonly staysZero: boolean;
}

interface Usage {
  readonly path: readonly Field[];
  readonly writes: Node[];
  readonly reads: Node[];
  /** Values given to a struct that holds the field. */
  readonly fillings: Node[];
  mayBeWritten: boolean;
  mayBeRead: boolean;
}

type Pair = readonly [near: readonly Field[], far: readonly Field[]];

export async function splitFields(context: FileContext, subject: DeclaredStruct): Promise<SplitField[]> {
  const { checker } = context;
  const found: SplitField[] = [];
  for (const pair of namesakes(checker, subject).filter((each) => isComparable(checker, each))) {
    const [near, far] = await usagesOf(context, subject, pair);
    if (!near || !far) continue;
    const split = splitOf(checker, near, far) ?? splitOf(checker, far, near);
    if (split) found.push(split);
  }
  return found;
}

/** Fields of unrelated types only happen to have one name. */
function isComparable(checker: Checker, pair: Pair): boolean {
  const [near, far] = pair.map((path) => path.at(-1)?.type());
  if (!near || !far) return false;
  const fits = (value: Type, target: Type): boolean =>
    Boolean(methodsOfInterface(checker, target)?.length) && implementsInterface(checker, value, target);
  const isPlain = pair.every((path) => !path.at(-1)?.embedded);
  return (
    identical(checker, dereference(near), dereference(far)) ||
    (isPlain && (fits(near, far) || fits(far, near)))
  );
}

function splitOf(checker: Checker, written: Usage, read: Usage): SplitField | undefined {
  const staysZero = !read.mayBeWritten;
  const [write] = staysZero ? [...written.writes, ...written.fillings] : written.writes;
  const [reading] = read.reads;
  if (!write || !reading) return undefined;
  // A literal that fills both has given the reader its value too.
  const isLost =
    !written.mayBeRead &&
    !read.writes.some((each) => rootOf(each) === rootOf(write)) &&
    !read.fillings.some((each) => isMadeFrom(checker, each, write));
  return staysZero || isLost
    ? { written: written.path, read: read.path, write, reading, staysZero }
    : undefined;
}

/** Whether a value comes from a call that is given the same variable. */
function isMadeFrom(checker: Checker, value: Node, source: Node): boolean {
  const variable = source.kind === 'ident' ? variableOf(checker, source) : undefined;
  const call = withoutOperator(value);
  return call.kind === 'call' && call.args.some((each) => isVariable(checker, each, variable));
}

/** The pairs that this struct brings together. Those within one embedded struct are that struct's affair. */
function namesakes(checker: Checker, { type }: DeclaredStruct): Pair[] {
  const first = new Map<string, Field[]>();
  const pairs: Pair[] = [];
  for (const { embeddings } of embeddingLevels(checker, type)) {
    for (const embedding of embeddings) {
      const struct = underlying(checker, embedding.type);
      for (const field of struct.kind === 'struct' ? struct.fields : []) {
        const path = [...firstPathTo(embedding), field];
        const near = remember(first, qualifiedName(field), () => path);
        if (near[0] !== path[0] && field.name !== '_' && holdsData(checker, field)) pairs.push([near, path]);
      }
    }
  }
  return pairs.slice(0, LIMITS.comparedFields);
}

/** Each struct has its own lock, and an empty struct has nothing to lose. */
function holdsData(checker: Checker, field: Field): boolean {
  const type = dereference(field.type());
  const struct = underlying(checker, type);
  if (type.kind === 'named' && type.symbol.package?.importPath === 'sync') return false;
  return struct.kind !== 'unknown' && (struct.kind !== 'struct' || struct.fields.length > 0);
}

async function usagesOf(context: FileContext, subject: DeclaredStruct, pair: Pair): Promise<Usage[]> {
  const { checker } = context;
  const { syntax, struct } = subject;
  const usages = pair.map(
    (path): Usage => ({ path, writes: [], reads: [], fillings: [], mayBeWritten: false, mayBeRead: false }),
  );
  const names = pair.flatMap((path) => [path[0], path.at(-1)].flatMap((field) => field?.identifier ?? []));
  const declarations = eachDeclarationUsing(context, [
    ...(syntax.kind === 'typeSpec' ? [syntax] : []),
    ...new Set(names),
  ]);
  for await (const { context: each, declaration } of declarations) {
    // Most pairs soon show that both fields are in use.
    if (usages.every(({ mayBeWritten, mayBeRead }) => mayBeWritten && mayBeRead)) return [];
    await context.analysis.pacer.yield();
    // Another build has its own objects for these fields.
    if (each.checker !== checker || withinLimits(() => rootOf(declaration).repaired) !== false) return [];
    const accesses = new FieldAccesses(checker);
    walk(declaration, (node) => {
      if (node.kind === 'compositeLit' && structDeclarationOf(literalBase(checker, node)) === syntax)
        for (const usage of usages) noteLiteral(accesses, usage, node);
      if (node.kind === 'call' && isType(checker, node.callee) && isConversionOf(checker, node, subject))
        for (const usage of usages) Object.assign(usage, { mayBeWritten: true, mayBeRead: true });
      const chain = node.kind === 'selector' ? chainInto(checker, node, struct) : undefined;
      if (chain)
        for (const usage of usages)
          note(accesses, usage, accesses.along(chain.expr, chain.steps, usage.path));
    });
  }
  notePromotedMethods(checker, subject, usages);
  noteEncoders(checker, subject, usages);
  return usages;
}

/** Anyone may call a promoted method, through an interface too. */
function notePromotedMethods(checker: Checker, subject: DeclaredStruct, usages: readonly Usage[]): void {
  const accesses = new FieldAccesses(checker);
  for (const { member, path } of promotedMethods(checker, subject)) {
    for (const usage of usages.filter((each) => startsWith(each.path, path))) {
      const rest = usage.path.slice(path.length);
      if (rest.length === 0) usage.mayBeRead ||= isExported(member.name);
      else if (isDeclared(member))
        note(accesses, usage, accesses.inMethod(member, rest), isExported(member.name));
    }
  }
}

function isConversionOf(checker: Checker, { callee, args }: Call, { syntax }: DeclaredStruct): boolean {
  const types = [resolveType(checker, callee), ...args.map((each) => typeOf(checker, each))].map(dereference);
  return (
    types.every((type) => structDeclarationOf(type)) &&
    types.some((type) => structDeclarationOf(type) === syntax)
  );
}

/** The steps from the struct on, for a selector that passes one of the struct's own fields. */
function chainInto(
  checker: Checker,
  selector: Selector,
  { fields }: Struct,
): Pick<Chain, 'expr' | 'steps'> | undefined {
  const lookup = embeddingAccess(checker, selector)?.lookup;
  if (lookup?.kind !== 'found') return undefined;
  const steps = [...lookup.selection.path, lookup.selection.member];
  const start = steps.findIndex((step) => step.kind === 'field' && isSameMember(step, fields[step.index]));
  const rest =
    start < 0
      ? undefined
      : steps.at(-1)?.kind === 'method'
        ? { expr: selector, steps: [] }
        : chainFrom(checker, selector);
  return rest && { expr: rest.expr, steps: [...steps.slice(start), ...rest.steps] };
}

function note(accesses: FieldAccesses, usage: Usage, found: readonly FieldAccess[], isWitness = true): void {
  const isPointer = usage.path.at(-1)?.type().kind === 'pointer';
  for (const { kind: written, expr, beyond, rest } of found) {
    const kind = beyond.length > 0 && (isPointer || isHousekeeping(expr, usage)) ? 'read' : written;
    const value = kind === 'replacement' ? assignedValue(expr) : undefined;
    const fills = kind === 'replacement' && (!value || accesses.mayFill(value, rest));
    if (isWitness && (kind === 'write' || kind === 'address')) usage.writes.push(expr);
    if (isWitness && kind === 'read') usage.reads.push(expr);
    if (isWitness && (fills || kind === 'reflection')) usage.fillings.push(expr);
    usage.mayBeWritten ||= fills || kind === 'write' || kind === 'address' || kind === 'reflection';
    usage.mayBeRead ||= kind !== 'write' && kind !== 'replacement';
  }
}

/** A method of the field's own type that takes nothing brings no data, whatever it tidies up. */
function isHousekeeping(expr: Expr, { path }: Usage): boolean {
  const method = enclosing(expr, 'funcDecl');
  const receiver = method?.receiver && splitReceiver(method.receiver).base;
  return (
    method?.type.params.length === 0 && receiver?.kind === 'ident' && receiver.name === path.at(-1)?.name
  );
}

function noteLiteral(accesses: FieldAccesses, usage: Usage, literal: CompositeLit): void {
  if (!accesses.mayFill(literal, usage.path)) return;
  usage.mayBeWritten = true;
  let value: Expr = literal;
  for (const field of usage.path) {
    const inner: Expr = withoutOperator(value);
    const element: Expr | undefined = inner.kind === 'compositeLit' ? elementFor(inner, field) : undefined;
    if (!element) {
      usage.fillings.push(value);
      return;
    }
    value = element;
  }
  usage.writes.push(value);
}

/** A decoder fills the nearer of two fields with one key, and an encoder reads it. */
function noteEncoders(checker: Checker, { struct }: DeclaredStruct, [near, far]: readonly Usage[]): void {
  const [nearField, farField] = [near?.path.at(-1), far?.path.at(-1)];
  if (!near || !far || !nearField || !farField || !isExported(nearField.name)) return;
  const inner = underlying(checker, dereference(nearField.type()));
  const tagged = [nearField, ...(nearField.embedded && inner.kind === 'struct' ? inner.fields : [])].find(
    (each) => tagOf(each),
  );
  if (!tagged && !tagOf(farField) && !struct.fields.some((each) => tagOf(each))) return;
  const isHidden =
    tagOf(nearField) === tagOf(farField) &&
    near.path.length < far.path.length &&
    !far.path.slice(0, -1).some((each) => tagOf(each));
  for (const usage of isHidden ? [near] : [near, far])
    Object.assign(usage, { mayBeWritten: true, mayBeRead: true });
  if (isHidden && tagged?.declaration.tag) near.fillings.push(tagged.declaration.tag);
}
