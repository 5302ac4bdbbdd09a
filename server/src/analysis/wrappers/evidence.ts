// How far the way from a wrapper to an assertion, and the value within, show that a hidden method is missed.

import { dirname } from 'node:path';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import { enclosing, rootOf } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { isOneOfSeveralKinds } from '../assertions/factories';
import { isErrorInterface, isTelling } from '../dynamic-types';
import { calleeOfCall } from '../facts/call-targets';
import { methodNamesOf } from '../facts/summary';
import { functionAround, variableOf } from '../flow/variables';
import { areNeighbours } from '../index/import-graph';
import { isInProject } from '../index/references';
import { overridesOf } from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { isForwarding } from './askers';
import type { MetAssertion } from './assertions';
import type { Provider } from './providers';
import type { WrappedInterface } from './wrapped-values';

/** `reached`: the wrapper meets the assertion, but nothing shows that the method is missed there. */
export type Strength = 'sure' | 'reached' | 'likely' | 'weak';

export interface Evidence {
  readonly wrapped: WrappedInterface;
  readonly assertion: MetAssertion;
  /** The asserted methods that the wrapper lacks. */
  readonly hidden: readonly Method[];
  readonly provider: Provider;
  readonly askers: readonly NodeContext[];
  /** Whether these are the `Flush` or `Hijack` of a response writer. */
  readonly isUsual: boolean;
}

/** An assertion for more methods than this picks out another kind of value, and asks for no optional method. */
export const MOST_UNSURE_METHODS = 3;

export function strengthOf(context: FileContext, subject: DeclaredStruct, evidence: Evidence): Strength {
  const { wrapped, assertion, hidden, provider, askers, isUsual } = evidence;
  const { link, origin } = assertion;
  const isSeen = provider === 'seen' || provider === 'tended';
  const isError = isErrorInterface(context.checker, wrapped.type);
  const isSmall = !isTelling(context, wrapped.type);
  const isOptional = hidden.length <= MOST_UNSURE_METHODS;
  if (link === 'traced' && isOptional && (isSeen || !(isSmall || isError))) {
    const isMissed = isSeen ? provider !== 'tended' : isInPublicFunction(origin);
    return isMissed && asksForCapability(evidence) && !isOneOfSeveralKinds(origin) ? 'sure' : 'reached';
  }
  if (isUsual && isPassedToNext(origin) && askers.some((asker) => areNeighbours(origin, asker)))
    return isInPublicFunction(origin) ? 'sure' : 'reached';
  const isWeak =
    (isSmall && !(isSeen && isOptional) && !isError && isAdapter(context.checker, subject, wrapped)) ||
    (link === 'shared' && !isSeen && passesForeignField(context, assertion)) ||
    (link !== 'traced' && !isSeen && !standsInForInner(context.checker, evidence)) ||
    (link !== 'traced' && !isUsual && asksForOwnKind(context, evidence)) ||
    (!isUsual && isDeepInDependency(context, assertion)) ||
    (link === 'type' && !mayMeet(context, assertion));
  return isWeak ? 'weak' : 'likely';
}

/**
 * An interface that lists the operand's methods again, or a private one, names a kind of value, and
 * its asker has a branch for the other kinds. One of public methods alone names what any value may do.
 */
function asksForCapability({ assertion, hidden }: Evidence): boolean {
  return !asksForSubtype(assertion) && hidden.every(({ name }) => isExported(name));
}

function asksForSubtype({ at, syntax, methods }: MetAssertion): boolean {
  const given = methodNamesOf(at.checker, typeOf(at.checker, syntax.operand));
  return given.length > 0 && given.every((name) => methods.some((each) => each.name === name));
}

/** The nodes of a project's own tree share every place, and each subtype with several methods is another kind of node. */
function asksForOwnKind(context: FileContext, { assertion, hidden }: Evidence): boolean {
  const operand = typeOf(assertion.at.checker, assertion.syntax.operand);
  const owner = operand.kind === 'named' ? operand.symbol.package : undefined;
  const isOwn = owner !== undefined && isInProject(context, owner.directory);
  return isOwn && hidden.length > 1 && asksForSubtype(assertion);
}

/** There, any caller picks the value within or the handler behind. Elsewhere the project does, and may never pick one that matters. */
function isInPublicFunction({ node }: NodeContext): boolean {
  const func = enclosing(node, 'funcDecl');
  return func !== undefined && isExported(func.name.name);
}

/** A struct that only gives a reader a `Close` is put around every kind of reader, and promises nothing else. */
function isAdapter(checker: Checker, subject: DeclaredStruct, { path }: WrappedInterface): boolean {
  return !overridesOf(checker, subject).some(({ overridden }) => overridden.path[0]?.name === path[0]?.name);
}

/** Whether the embedded interface has the methods of the operand, so that the value within could be asked in the wrapper's place. */
function standsInForInner(checker: Checker, { wrapped, assertion: { at, syntax } }: Evidence): boolean {
  const offered = methodNamesOf(checker, wrapped.type);
  return methodNamesOf(at.checker, typeOf(at.checker, syntax.operand)).every((name) =>
    offered.includes(name),
  );
}

/** A dependency asks much of whatever passes through it, and each shared place lets in more that was never meant. */
function isDeepInDependency(context: FileContext, assertion: MetAssertion): boolean {
  return (
    assertion.sharedSteps > 1 &&
    !isForwarding(assertion) &&
    !isInProject(context, dirname(assertion.at.file.path))
  );
}

/**
 * A dependency mostly fills a field such as `Response.Body` and asks it before the project puts a
 * wrapper there. Only a public type, such as a library's transport, may be put beneath any asker.
 */
function passesForeignField(context: FileContext, assertion: MetAssertion): boolean {
  const func = functionAround(assertion.origin.node);
  const owner = func?.kind === 'funcDecl' ? rootOf(func).declaration.receiver : undefined;
  return (
    !(owner && isExported(owner)) &&
    !isForwarding(assertion) &&
    assertion.stores.some(({ name, directory }) => isExported(name) && !isInProject(context, directory))
  );
}

/** A shared static type links the two only where the value leaves the code in sight, and the assertion's comes from there. */
function mayMeet(context: FileContext, assertion: MetAssertion): boolean {
  const { at, syntax, origin } = assertion;
  const { parent } = origin.node;
  const func = parent?.kind === 'return' ? functionAround(origin.node) : undefined;
  const isReturned = func?.kind === 'funcLit' || (func !== undefined && isExported(func.name.name));
  const isHandedOn = parent?.kind === 'call' && !calleeOfCall(origin.checker, parent).func;
  if (!isReturned && !isHandedOn) return false;
  if (isInProject(context, dirname(at.file.path)))
    return variableOf(at.checker, syntax.operand)?.parent?.kind === 'param';
  // A dependency that declares an optional interface beside the one that it takes asks whatever it is given.
  const [asserted, operand] = [resolveType(at.checker, at.node), typeOf(at.checker, syntax.operand)];
  return (
    isForwarding(assertion) ||
    (asserted.kind === 'named' &&
      operand.kind === 'named' &&
      isExported(asserted.symbol.name) &&
      asserted.symbol.package === operand.symbol.package)
  );
}

/** Whether a value goes to a handler that is a parameter, as in `next.ServeHTTP(w, r)` or `next(w, r)`, and so to any. */
function isPassedToNext({ checker, node: { parent } }: NodeContext): boolean {
  if (parent?.kind !== 'call') return false;
  const { callee } = parent;
  return variableOf(checker, callee.kind === 'selector' ? callee.operand : callee)?.parent?.kind === 'param';
}
