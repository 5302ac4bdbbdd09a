// The fields that are lost where a promoted method speaks for the whole struct.

import type { Checker } from '../../semantics/checker';
import { pathTo } from '../../semantics/encoding/encoded-field';
import type { Encoder } from '../../semantics/encoding/encoder';
import { fieldPlan } from '../../semantics/encoding/fields';
import { XML_NAME } from '../../semantics/encoding/libraries/xml';
import { takeoverOf } from '../../semantics/encoding/model';
import type { Located } from '../../semantics/members/paths';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Struct, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';

/** The fields beside each step of the method's path that the library would write. */
export function fieldsLostTo(
  checker: Checker,
  type: Type,
  path: readonly Field[],
  encoder: Encoder,
): Located[] {
  return path.flatMap((step, depth) => {
    const outer = path[depth - 1];
    const { fields } = fieldPlan(
      checker,
      outer ? dereference(outer.type()) : type,
      encoder,
      encoder.mainOperation,
    );
    return fields
      .filter((each) => each.key !== undefined && (pathTo(each)[0] ?? each.field).name !== step.name)
      .filter(({ field }) => isExported(field.name) && carriesData(checker, field, encoder))
      .map((each) => ({ path: [...path.slice(0, depth), ...pathTo(each)], member: each.field }));
  });
}

function carriesData(checker: Checker, field: Field, encoder: Encoder): boolean {
  const type = dereference(field.type());
  const shape = underlying(checker, type);
  if (shape.kind === 'struct' && !shape.fields.some(({ name, embedded }) => embedded || isExported(name)))
    return (
      takeoverOf(checker, type, encoder, 'pointer').method !== undefined || namedTypeId(type) === 'time.Time'
    );
  return field.name !== XML_NAME && shape.kind !== 'signature' && shape.kind !== 'chan';
}

/** Whether a struct looks like data and not like a service: its named fields are exported, and hold no code. */
export function isPlainData(checker: Checker, { fields }: Struct): boolean {
  return fields.every((field) => {
    if (!field.embedded && !isExported(field.name)) return false;
    const type = dereference(field.type());
    const shape = underlying(checker, type);
    const isCode =
      shape.kind === 'signature' ||
      shape.kind === 'chan' ||
      (shape.kind === 'interface' && shape.elements.length > 0);
    return !isCode && !namedTypeId(type)?.startsWith('sync.');
  });
}
