import type { Checker } from '../../semantics/checker';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Node } from '../../syntax/ast';
import { someNode } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { fieldUsesOf } from '../fields/field-uses';
import { variableOf } from '../flow/variables';

/**
 * Whether a field holds an untagged struct that every literal makes from its function's parameters.
 * That is no default, so no input is meant to replace it.
 */
export async function isGivenByCaller(context: FileContext, field: Field): Promise<boolean> {
  const { checker } = context;
  const inner = underlying(checker, dereference(field.type()));
  if (inner.kind !== 'struct' || inner.fields.some(({ declaration }) => declaration.tag)) return false;
  const { initializations } = await fieldUsesOf(context, field);
  return initializations.length > 0 && initializations.every((each) => usesParameter(checker, each));
}

function usesParameter(checker: Checker, element: Node): boolean {
  return (
    element.kind === 'keyValue' &&
    someNode(
      element.value,
      (node) => node.kind === 'ident' && variableOf(checker, node)?.parent?.kind === 'param',
    )
  );
}
