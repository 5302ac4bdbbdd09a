// A struct that takes its lock in an override, while a promoted method uses the same data without it.

import type { Checker } from '../../semantics/checker';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { MethodSelection } from '../overrides/method-sets';
import { isDeclared, promotedMethods } from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { FieldAccesses } from './field-accesses';

/** The promoted methods that use a field which one of the `locked` methods writes. */
export function racingMethods(
  checker: Checker,
  subject: DeclaredStruct,
  embedded: Field,
  locked: readonly MethodSelection[],
): MethodSelection[] {
  const inner = underlying(checker, dereference(embedded.type()));
  const accesses = new FieldAccesses(checker);
  const kindsIn = ({ member, path }: MethodSelection, field: Field): string[] =>
    isDeclared(member) && path.length === 1 ? accesses.inMethod(member, [field]).map(({ kind }) => kind) : [];
  const written = (inner.kind === 'struct' ? inner.fields : []).filter((field) =>
    locked.some((method) => kindsIn(method, field).includes('write')),
  );
  return promotedMethods(checker, subject).filter(
    (method) =>
      method.path[0]?.name === embedded.name &&
      written.some((field) => kindsIn(method, field).some((kind) => kind === 'read' || kind === 'write')),
  );
}
