// Who may make an assertion run on a wrapper that was not followed to it.

import { dirname } from 'node:path';
import { withinLimits } from '../../base/limits';
import { typeOf } from '../../semantics/expressions/expressions';
import { resolveType } from '../../semantics/types/type-expressions';
import type { FuncDecl } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { methodNamesOf } from '../facts/summary';
import { isSelectedMember } from '../index/identifiers';
import { areImportedTogether, areNeighbours, canShareProgram } from '../index/import-graph';
import {
  declarationKey,
  eachReferenceTo,
  identifiersNamed,
  isInProject,
  OUTSIDE_TESTS,
  refersTo,
} from '../index/references';
import type { DeclaredStruct } from '../struct-types';
import type { MetAssertion } from './assertions';
import type { WrappedInterface } from './wrapped-values';

/** The assertion itself, or the calls of a dependency's method that holds it. */
export async function askersOf(
  context: FileContext,
  subject: DeclaredStruct,
  { type }: WrappedInterface,
  assertion: MetAssertion,
): Promise<NodeContext[]> {
  const { at, origin } = assertion;
  const func = enclosing(at.node, 'funcDecl');
  let places: NodeContext[] = [at];
  if (func && isInProject(context, dirname(at.file.path))) {
    if (!func.receiver && !areNeighbours(origin, at) && !(await isCalled(at, func))) return [];
  } else if (func && isForwarding(assertion)) {
    // A dependency's method, such as `ResponseController.Flush`, asks for whoever calls it.
    const named = await identifiersNamed(context, func.name.name, context.checker.packageOf(subject.syntax), {
      skipsTests: true,
      prefilter: isSelectedMember,
    });
    const isCall = refersTo(declarationKey(at.checker, func.name));
    places = named.filter(
      (caller) =>
        enclosing(caller.node, 'funcDecl')?.name.name !== func.name.name &&
        withinLimits(() => isCall(caller.checker, caller.node)),
    );
  }
  const askers: NodeContext[] = [];
  // A large project has many unrelated uses of `net.Conn` and its like.
  const isCommon =
    assertion.link === 'type' && type.kind === 'named' && type.symbol.package?.origin === 'standard';
  for (const place of places) {
    const isFar = isCommon && isInProject(context, dirname(place.file.path)) && !areNeighbours(origin, place);
    if (isFar && !(await areImportedTogether(origin, place))) continue;
    if (await canShareProgram(origin, place)) askers.push(place);
  }
  return askers;
}

async function isCalled(context: FileContext, func: FuncDecl): Promise<boolean> {
  if (func.name.name === 'main' || func.name.name === 'init') return true;
  for await (const _ of eachReferenceTo(context, func, OUTSIDE_TESTS)) return true;
  return false;
}

/** A method `Flush` asks for `Flush` only to pass the call on. */
export function isForwarding({ at, methods }: MetAssertion): boolean {
  const func = enclosing(at.node, 'funcDecl');
  return func?.receiver !== undefined && methods.some(({ name }) => name === func.name.name);
}

/** Whether it forwards for a type that stands in for the asked value, and so is asked in its turn. */
export function isInOtherWrapper(assertion: MetAssertion): boolean {
  const { checker, node } = assertion.at;
  const receiver = enclosing(node, 'funcDecl')?.receiver;
  if (!receiver || !isForwarding(assertion)) return false;
  const own = methodNamesOf(checker, resolveType(checker, receiver.type));
  return methodNamesOf(checker, typeOf(checker, assertion.syntax.operand)).every((name) =>
    own.includes(name),
  );
}
