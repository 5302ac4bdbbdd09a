// What the "Forward methods…" picker offers.

import type { FileContext } from '../analysis/analysis';
import { forwardableMethods } from '../refactorings/methods/forward-method';
import type { Selection } from '../semantics/members/lookup';
import type { TypeSpec } from '../syntax/ast';
import { enclosing, nodeAt, specOf } from '../syntax/walk';

export interface Forwardable {
  readonly spec: TypeSpec;
  readonly methods: readonly Selection[];
}

/** The methods of the embedded field at the offset. On a struct's name, those of all its embedded fields. */
export function forwardableAt({ checker, file }: FileContext, offset: number): Forwardable | undefined {
  const node = nodeAt(file, offset);
  const spec = node?.parent?.kind === 'typeSpec' && node.parent.name === node ? node.parent : undefined;
  if (spec?.type.kind === 'structType')
    return { spec, methods: spec.type.fields.flatMap((field) => forwardableMethods(checker, field)) };
  const field = node?.kind === 'fieldDecl' ? node : node && enclosing(node, 'fieldDecl');
  const holder = field?.parent && specOf(field.parent);
  return holder && { spec: holder, methods: forwardableMethods(checker, field) };
}

/** Whether the struct can have methods at all. */
export function canForward(forwardable: Forwardable | undefined): boolean {
  if (!forwardable) return false;
  const { spec, methods } = forwardable;
  return methods.length > 0 && !spec.isAlias && spec.parent?.kind === 'root';
}
