// Embedded fields that are replaced under a lock, or filled under a sync.Once.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isSameMember } from '../../semantics/members/paths';
import { entityOf } from '../../semantics/names';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Member } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { Call, Expr, FuncDecl, Node, Selector } from '../../syntax/ast';
import { enclosing, textOf, unparen, walk } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import type { FileContext } from '../analysis';
import { bodiesAmong, offsetsByDeclaration } from '../index/identifiers';
import type { DeclaredStruct } from '../struct-types';
import { isReceiver, isVariable } from './method-bodies';
import type { MethodSelection } from './method-sets';
import { methodNamed, methodsOfInterface, overridesOf } from './method-sets';

export interface Guard {
  readonly kind: 'lock' | 'once';
  /** The mutex or Once, a field beside the embedded one. */
  readonly field: Field;
  /** The call of `Lock` or `Do`. */
  readonly call: Call;
}

export interface GuardedField {
  readonly embedded: Field;
  /** `write`: it is replaced under the guard. `calls`: its methods are overridden to call it under the guard. */
  readonly access: 'write' | 'calls';
  /** The selector of the field there. */
  readonly target: Selector;
  readonly guard: Guard;
  /** For a struct whose methods are called under the guard: those methods. */
  readonly locked?: readonly MethodSelection[];
}

const GUARD_KINDS: ReadonlyMap<string, Guard['kind']> = new Map([
  ['sync.Mutex', 'lock'],
  ['sync.RWMutex', 'lock'],
  ['sync.Locker', 'lock'],
  ['sync.Once', 'once'],
]);

/** Any type named like a guard is a candidate, so that the types of the other fields are not loaded. */
const GUARD_NAME = /Mutex|Lock|Once/;

function guardKindOf(checker: Checker, field: Field): Guard['kind'] | undefined {
  if (!GUARD_NAME.test(textOf(field.declaration.type))) return undefined;
  const type = dereference(field.type());
  const locks = ['Lock', 'Unlock'].every((name) => methodNamed(checker, type, name, undefined));
  return GUARD_KINDS.get(namedTypeId(type) ?? '') ?? (locks ? 'lock' : undefined);
}

/** The embedded fields that a guard of the same struct protects, each with one place that shows it. */
export async function guardedFieldsOf(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<GuardedField[]> {
  const { checker, analysis } = context;
  const { fields } = subject.struct;
  const guards = fields.filter((field) => guardKindOf(checker, field));
  if (guards.length === 0) return [];
  const found: GuardedField[] = [];
  const functions = functionsOf(context, checker.packageOf(subject.syntax));
  for (const embedded of fields.filter((field) => field.embedded && !guards.includes(field))) {
    const assigns = new RegExp(`\\.${embedded.name}\\s*(,.*)?=[^=]`);
    for (const func of functions(embedded.name, assigns)) {
      await analysis.pacer.yield();
      const [write] = assignmentsTo(checker, func, embedded).flatMap((target) => {
        const guard = guardAt(checker, target, guards) ?? guardOfCallers(checker, target, guards, functions);
        return guard ? [{ embedded, access: 'write' as const, target, guard }] : [];
      });
      if (!write) continue;
      found.push(write);
      break;
    }
    if (found.at(-1)?.embedded !== embedded)
      found.push(...serializedCalls(checker, subject, embedded, guards));
  }
  return found;
}

/**
 * A wrapper that is there to serialize calls: every override takes the lock. Of an interface, most methods have one.
 * Of a struct without a lock of its own, the bodies show which of the others need one.
 */
function serializedCalls(
  checker: Checker,
  subject: DeclaredStruct,
  embedded: Field,
  guards: readonly Field[],
): GuardedField[] {
  const methods = methodsOfInterface(checker, embedded.type()) ?? [];
  const overrides = overridesOf(checker, subject).filter(
    ({ overridden }) => overridden.path[0]?.name === embedded.name,
  );
  const inner = underlying(checker, dereference(embedded.type()));
  const isBare = inner.kind === 'struct' && !inner.fields.some((field) => guardKindOf(checker, field));
  const isCovered = overrides.length >= 2 && methods.length > 0 && overrides.length * 2 > methods.length;
  if (!isBare && !isCovered) return [];
  const guarded = overrides.map(({ method: { declaration } }): GuardedField | undefined => {
    const [target] = selectorsOf(checker, declaration, embedded);
    const guard = target && guardAt(checker, target, guards);
    return target && guard?.kind === 'lock' ? { embedded, access: 'calls', target, guard } : undefined;
  });
  const [first] = guarded;
  if (!first || guarded.includes(undefined)) return [];
  if (!isBare) return [first];
  return [{ ...first, locked: overrides.map(({ overridden }) => overridden) }];
}

/** Gives the functions whose body has the word, and passes the prefilter. */
type FunctionFinder = (word: string, prefilter: RegExp) => FuncDecl[];

function functionsOf({ analysis }: FileContext, pkg: Package): FunctionFinder {
  return (word, prefilter): FuncDecl[] =>
    pkg.files
      .flatMap((file) => {
        const holders = bodiesAmong(offsetsByDeclaration(file, word));
        analysis.log.noteMentions(file, word, holders);
        return holders;
      })
      .filter(({ file, start, end }) => prefilter.test(file.text.slice(start, end)))
      .map((declaration) => withinLimits(() => declaration.file.parse(declaration).content))
      .filter((content) => content?.kind === 'funcDecl');
}

function selectorsOf(
  checker: Checker,
  func: FuncDecl,
  member: Pick<Member, 'name' | 'declaration'>,
): Selector[] {
  const found: Selector[] = [];
  withinLimits(() =>
    walk(func, (node) => {
      if (node.kind !== 'selector' || node.member.name !== member.name) return;
      const lookup = selectorAccess(checker, node)?.lookup;
      if (lookup?.kind === 'found' && lookup.selection.member.declaration === member.declaration)
        found.push(node);
    }),
  );
  return found;
}

function assignmentsTo(checker: Checker, func: FuncDecl, field: Field): Selector[] {
  return selectorsOf(checker, func, field).filter(
    (target) => target.parent?.kind === 'assign' && target.parent.left.includes(target),
  );
}

/** The guard under which `x.member` is evaluated, as far as its own function shows. */
export function guardAt(checker: Checker, selector: Selector, guards: readonly Field[]): Guard | undefined {
  const guardOf = (expr: Node | undefined, methods: readonly string[]): Guard | undefined => {
    const callee = expr?.kind === 'call' ? unparen(expr.callee) : undefined;
    if (expr?.kind !== 'call' || callee?.kind !== 'selector' || !methods.includes(callee.member.name))
      return undefined;
    const field = guardSelected(checker, callee, selector.operand, guards);
    return field && { kind: callee.member.name === 'Do' ? 'once' : 'lock', field, call: expr };
  };
  const released = new Set<Field>();
  for (let node: Node = selector; node.parent; node = node.parent) {
    const { parent } = node;
    const once = parent.kind === 'call' && parent.callee !== node ? guardOf(parent, ['Do']) : undefined;
    if (once) return once;
    if (parent.kind === 'goOrDefer' && parent.keyword === 'go') return undefined;
    const statements = 'statements' in parent ? parent.statements : [];
    for (const statement of statements.filter(({ end }) => end <= selector.start).toReversed()) {
      if (statement.kind !== 'exprStmt') continue;
      const unlock = guardOf(statement.expr, ['Unlock', 'RUnlock']);
      if (unlock) released.add(unlock.field);
      const lock = guardOf(statement.expr, ['Lock', 'RLock']);
      if (lock && !released.has(lock.field)) return lock;
    }
  }
  return undefined;
}

/** The field of `owner` on which `owner.mu.Lock` or `owner.Lock` is selected. */
function guardSelected(
  checker: Checker,
  callee: Selector,
  owner: Expr,
  guards: readonly Field[],
): Field | undefined {
  const operand = unparen(callee.operand);
  const selector = isSameValue(checker, operand, owner) ? callee : operand;
  if (selector.kind !== 'selector' || !isSameValue(checker, selector.operand, owner)) return undefined;
  const lookup = selectorAccess(checker, selector)?.lookup;
  if (lookup?.kind !== 'found') return undefined;
  const steps = [...lookup.selection.path, lookup.selection.member];
  return guards.find((guard) => steps.some((step) => isSameMember(guard, step)));
}

function isSameValue(checker: Checker, first: Expr, second: Expr): boolean {
  const [a, b] = [unparen(first), unparen(second)];
  if (a.kind === 'selector' && b.kind === 'selector')
    return a.member.name === b.member.name && isSameValue(checker, a.operand, b.operand);
  const entity = a.kind === 'ident' ? entityOf(checker, a) : undefined;
  return entity?.kind === 'variable' && isVariable(checker, b, entity.identifier);
}

/** An unexported helper is guarded by its callers: `s.once.Do(s.init)`, or `s.resetLocked()` under the lock. */
function guardOfCallers(
  checker: Checker,
  target: Selector,
  guards: readonly Field[],
  functions: FunctionFinder,
): Guard | undefined {
  const declaration = enclosing(target, 'funcDecl');
  if (!declaration || !isReceiver(checker, target.operand, declaration)) return undefined;
  const { name } = declaration.name;
  if (isExported(name)) return undefined;
  return functions(name, new RegExp(`\\.${name}\\b`))
    .flatMap((func) => selectorsOf(checker, func, { name, declaration }))
    .map((use) => guardAt(checker, use, guards))
    .find((guard) => guard !== undefined);
}
