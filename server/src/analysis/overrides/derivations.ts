// Promoted methods that derive a new value from the embedded one, and so return it without the wrapper.

import { lazy } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { identical } from '../../semantics/types/identity';
import type { Method, Type } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { FuncDecl, Selector } from '../../syntax/ast';
import { enclosing, walk } from '../../syntax/walk';
import type { NodeContext } from '../analysis';
import { returnsOf } from '../flow/variables';
import type { DeclaredStruct } from '../struct-types';
import { callOf, effectiveOverrides, isVariable } from './method-bodies';
import { wordsOf } from './method-names';
import type { MethodOverride, MethodSelection } from './method-sets';
import {
  implementsInterface,
  isDeclared,
  methodNamed,
  methodsOfInterface,
  ownMethods,
  promotedMethods,
} from './method-sets';

export interface Derivation {
  readonly promoted: MethodSelection;
  /** `interface` where the result stands in for the wrapper, `concrete` where it has the embedded type. */
  readonly result: 'interface' | 'concrete';
  readonly isCopy: boolean;
  /** The overrides that the result lacks. */
  readonly lost: readonly MethodOverride[];
}

const COPY_WORDS: readonly string[] = ['clone', 'copy', 'dup', 'duplicate', 'fork'];

/** Without parameters, a method that returns its own kind mostly leads to another value: `Parent`, `Unwrap`. */
const DERIVING_WORDS: readonly string[] = [...COPY_WORDS, 'with', 'new', 'begin', 'child', 'sub', 'derive'];

/** With parameters, it mostly derives one, unless it looks one up or converts. */
const LOOKUP_WORDS: readonly string[] = [
  'get',
  'find',
  'lookup',
  'at',
  'index',
  'in',
  'out',
  'next',
  'parent',
  'convert',
  'to',
  'as',
];

/** These end the life of one value. A new value has a life of its own, which must not end the wrapper's. */
const RELEASING_WORDS: readonly string[] = ['close', 'release', 'done', 'stop', 'free'];

/** A derived value has the receiver's type, or in a special case one other, such as a logger that discards. */
const MOST_DERIVED_KINDS = 2;

export function derivationsOf(checker: Checker, subject: DeclaredStruct): Derivation[] {
  if (ownMethods(checker, subject.type).length === 0 && subject.struct.fields.length === 1) return [];
  const overrides = lazy(() => effectiveOverrides(checker, subject));
  return promotedMethods(checker, subject).flatMap((promoted): Derivation[] => {
    const words = wordsOf(promoted.member.name);
    const isCopy = isCopying(promoted.member);
    if (!isCopy && overrides().length === 0) return [];
    const { params, results } = promoted.member.type();
    const derives =
      words.some((word) => DERIVING_WORDS.includes(word)) ||
      (params.length > 0 && !LOOKUP_WORDS.includes(words[0] ?? ''));
    const type = derives ? results[0]?.type() : undefined;
    // A getter is named after what it gives, as `Image(digest) Image` is.
    const isGetter = type?.kind === 'named' && type.symbol.name === promoted.member.name;
    const result = type && !isGetter && resultKind(checker, subject, promoted, type);
    if (!type || !result) return [];
    const lost = overrides().filter(
      ({ method, overridden }) =>
        (isCopy || !isCopying(method)) &&
        !(isSeparate(words) && RELEASING_WORDS.includes(method.name.toLowerCase())) &&
        overridden.path[0]?.name === promoted.path[0]?.name &&
        methodNamed(checker, type, method.name, method.package),
    );
    // A copy has lost its type, which is enough. Any other result is right until an override is missed.
    const addsState = subject.struct.fields.some(({ embedded }) => !embedded);
    const copiesItself =
      isCopy &&
      result === 'interface' &&
      methodNamed(checker, type, promoted.member.name, promoted.member.package);
    const matters = lost.length > 0 || (copiesItself && (isDeclared(promoted.member) || addsState));
    return matters ? [{ promoted, result, isCopy, lost }] : [];
  });
}

/** `With` mostly gives another view of the same resource, and the other deriving words a new one. */
function isSeparate(words: readonly string[]): boolean {
  return words.some((word) => word !== 'with' && DERIVING_WORDS.includes(word));
}

export function isCopying({ name }: Method): boolean {
  return wordsOf(name).some((word) => COPY_WORDS.includes(word));
}

function resultKind(
  checker: Checker,
  subject: DeclaredStruct,
  { member, holder }: MethodSelection,
  type: Type,
): Derivation['result'] | undefined {
  if (identical(checker, dereference(type), holder) && isDeclared(member)) return 'concrete';
  if (!methodsOfInterface(checker, type)?.length || type === ERROR) return undefined;
  if (!implementsInterface(checker, pointerTo(subject.type), type)) return undefined;
  const isSelfTyped = isDeclared(member)
    ? returnsOwnType(checker, member.declaration, holder)
    : methodNamed(checker, type, member.name, member.package) !== undefined;
  return isSelfTyped ? 'interface' : undefined;
}

/** Whether some `return` gives a value of the receiver's type. A method that makes many types converts, unless it returns itself. */
function returnsOwnType(checker: Checker, method: FuncDecl, holder: Type): boolean {
  const body = withinLimits(() => method.body);
  const values = (body ? returnsOf(body) : []).flatMap(({ results }) => results.slice(0, 1));
  if (values.some((value) => isVariable(checker, value, method.receiver?.names[0]))) return true;
  const made = values.flatMap((value) => {
    const type = withinLimits(() => typeOf(checker, value));
    const first = type?.kind === 'tuple' ? type.items[0]?.type() : type;
    const base = first && dereference(first);
    return base?.kind === 'named' && !methodsOfInterface(checker, base) ? [base.symbol] : [];
  });
  const kinds = new Set(made);
  return holder.kind === 'named' && kinds.has(holder.symbol) && kinds.size <= MOST_DERIVED_KINDS;
}

/** Where the result of a call, directly or through a local variable, has one of these methods selected. */
export function selectionOnResult(
  { checker, node }: NodeContext,
  names: readonly string[],
): Selector | undefined {
  const call = node.kind === 'selector' ? callOf(node) : undefined;
  if (!call) return undefined;
  const { parent } = call;
  if (parent?.kind === 'selector' && names.includes(parent.member.name)) return parent;
  const target = parent?.kind === 'assign' && parent.operator === ':=' ? parent.left[0] : undefined;
  const body = enclosing(call, 'block');
  if (target?.kind !== 'ident' || !body || (parent?.kind === 'assign' && parent.right[0] !== call))
    return undefined;
  let found: Selector | undefined;
  walk(body, (each) => {
    if (
      each.kind === 'selector' &&
      names.includes(each.member.name) &&
      isVariable(checker, each.operand, target)
    )
      found ??= each;
  });
  return found;
}
