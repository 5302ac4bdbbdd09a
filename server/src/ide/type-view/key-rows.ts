// The keys that one encoder gives a type, as rows.

import type { FileContext } from '../../analysis/analysis';
import { encodersByTags } from '../../analysis/encoders/tag-evidence';
import { encodersUsedWith } from '../../analysis/encoders/uses/encoder-uses';
import { LimitExceeded } from '../../base/limits';
import { fieldText, obstacleText } from '../../semantics/encoding/descriptions';
import type { Encoder } from '../../semantics/encoding/encoder';
import { encoderName } from '../../semantics/encoding/encoder';
import type { Encoding } from '../../semantics/encoding/model';
import { encodingOf } from '../../semantics/encoding/model';
import { pathText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { fileOf } from '../../syntax/walk';
import { unresolvedText } from '../../workspace/program';
import { subjectRow } from './member-rows';
import type { TypeModel } from './model/type-model';
import type { Row } from './rows';
import { noteRow, warningRow } from './rows';
import type { Subject } from './subject';

export function encodingIn(
  { checker, subject }: Pick<TypeModel, 'checker' | 'subject'>,
  encoder: Encoder,
): Encoding {
  const shape = underlying(checker, subject.type);
  return encodingOf(checker, shape.kind === 'pointer' ? shape.element : subject.type, encoder);
}

export function keyRows(model: Pick<TypeModel, 'checker' | 'subject'>, encoder: Encoder): Row {
  const encoding = encodingIn(model, encoder);
  const { keys, plan, unresolved } = encoding;
  const obstacle = obstacleText(encoding);
  const dropped = obstacle
    ? []
    : plan.fields.filter(({ key, fate }) => key !== undefined && fate.kind !== 'keyed');
  const rowOf = (field: Field, label: string): Row => ({
    kind: 'field',
    label,
    place: placeOf(field.identifier),
  });
  const children: Row[] = [
    ...keys.map(({ key, path, field }): Row => {
      const selector = pathText([...path, field]);
      return { ...rowOf(field, JSON.stringify(key)), remarks: [selector], copies: { selector } };
    }),
    ...(obstacle ? [noteRow(obstacle)] : []),
    ...dropped.map((each) => ({
      ...rowOf(each.field, `${fieldText(each)} does not get the key ${JSON.stringify(each.key)}`),
      isDimmed: true,
    })),
    ...(unresolved ? [warningRow(`incomplete: ${unresolvedText(unresolved)}`)] : []),
  ];
  return {
    ...subjectRow(model.checker, model.subject),
    detail: encoderName(encoder),
    children: children.length > 0 ? children : [noteRow('no keys')],
  };
}

/** The libraries that the type's uses or tags point to. */
export async function suggestedEncoders(context: FileContext, { type }: Subject): Promise<Encoder[]> {
  // An alias has no uses of its own.
  const spec = type.kind === 'named' ? type.symbol.spec : undefined;
  try {
    return spec
      ? await encodersUsedWith({ ...context, file: fileOf(spec) }, spec)
      : encodersByTags(context.checker, type, context.file);
  } catch (error) {
    if (error instanceof LimitExceeded) return [];
    throw error;
  }
}
