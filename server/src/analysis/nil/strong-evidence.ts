// The evidence for a nil embedded field that is enough for a warning. Any other is information.

import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { isNil } from '../../semantics/expressions/variables';
import { namedTypeId } from '../../semantics/symbol-id';
import { buildSignature } from '../../semantics/types/type-expressions';
import { dereference, isExported } from '../../semantics/types/types';
import type { Call, Expr, Node } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { encodingsOf } from '../encoders/uses/encoded-arguments';
import { isLibraryFunction } from '../encoders/uses/library-calls';
import { calleeOfCall } from '../facts/call-targets';
import { fieldUsesOf } from '../fields/field-uses';
import { flowOf } from '../flow/function-flow';
import { comparedWithNil, functionAround, rootNameOf, variableOf } from '../flow/variables';
import { ownMethods } from '../overrides/method-sets';
import { servesTests } from '../test-support';
import type { MissingGuard } from './missing-guards';
import type { NilWitness } from './origin-search';
import type { NilOrigin } from './origins';

export async function isStrongWitness(
  context: FileContext,
  { holder }: NilOrigin,
  witness: NilWitness,
): Promise<boolean> {
  switch (witness.kind) {
    case 'use': {
      const { panic, decoder } = witness;
      if (panic.mayBeOverwritten) return false;
      if (!decoder) return !panic.isOnBranch;
      // An empty document, or one of another kind, is common input. An element without any of its keys is not.
      return !holder.container?.includes('element') && isKnownDecoder(context, decoder);
    }
    case 'conditional':
      return witness.panic !== undefined && !witness.panic.mayBeOverwritten && !witness.panic.isOnBranch;
    case 'interface':
      if (witness.mayBeMeant) return false;
      if (witness.decoder) return isKnownDecoder(context, witness.decoder);
      // A type without methods of its own is a placeholder, and none of the interface is meant to work.
      return ownMethods(context.checker, dereference(witness.escape.holder.type)).length > 0;
    case 'methods':
      return false;
  }
}

/** Other code that takes `any` may copy or inject, and then sets the field whatever the input is. */
async function isKnownDecoder(context: FileContext, call: Call): Promise<boolean> {
  const { id } = calleeOfCall(context.checker, call);
  if (id && isLibraryFunction(id)) return true;
  for (const argument of call.args)
    if ((await encodingsOf(context, argument)).some(({ direction }) => direction === 'decode')) return true;
  return false;
}

/** Tests in other functions, and places that leave the field nil. */
const SIGNS_OF_A_MISSING_GUARD = 2;

/**
 * Whether the unguarded function can meet the nil: the value stays without the field for life, or several tests expect
 * it and any package can call the function. A field that is set later may be nil only for a phase.
 */
export async function isStrongGuard(
  context: FileContext,
  { use, path, agreeing: tests }: MissingGuard,
  sources: readonly Node[],
): Promise<boolean> {
  const { checker } = context;
  const field = path.at(-1);
  const agreeing = tests.filter(
    (test) => !rejectsNil(checker, test) && !testsOuterPointer(checker, test),
  ).length;
  if (!field || agreeing === 0 || agreeing + sources.length < SIGNS_OF_A_MISSING_GUARD) return false;
  if (servesTests(checker, use)) return false;
  const isOpen = isExported(field.name) && isExported(enclosing(use, 'funcDecl')?.name.name ?? '');
  return (isOpen && agreeing > 1) || (await fieldUsesOf(context, field)).setters.length === 0;
}

/** A test that leads to an error says that such a value is invalid, and not that it is to be served. */
function rejectsNil(checker: Checker, test: Expr): boolean {
  const [statement, func] = [enclosing(test, 'if'), functionAround(test)];
  if (!statement || !func || !encloses(statement.condition, test)) return false;
  const last = statement.body.statements.at(-1);
  const value = last?.kind === 'return' ? last.results.at(-1) : undefined;
  const result = buildSignature(checker, func.type).results.at(-1);
  const givesError = value && result && !isNil(checker, value) && namedTypeId(result.type()) === 'error';
  return Boolean(givesError) && test.kind === 'binary' && test.operators[0] === '==';
}

/** Who doubts even the pointer to the struct tests everything. */
function testsOuterPointer(checker: Checker, test: Expr): boolean {
  const [tested, func] = [comparedWithNil(checker, test), functionAround(test)];
  const name = tested && rootNameOf(tested);
  const variable = name && variableOf(checker, name);
  const mentions = func && variable ? flowOf(checker, func)?.mentionsOf(variable) : undefined;
  return mentions?.some((each) => comparedWithNil(checker, each.name.parent) !== undefined) ?? false;
}
