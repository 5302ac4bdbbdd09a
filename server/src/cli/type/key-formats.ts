// What `embedsight type --encoder` prints.

import type { TypeModel } from '../../ide/type-view/model/type-model';
import type { Row } from '../../ide/type-view/rows';
import { subjectText } from '../../ide/type-view/subject';
import { fieldText, obstacleText, plainKey } from '../../semantics/encoding/descriptions';
import type { Encoder } from '../../semantics/encoding/encoder';
import { encoderName } from '../../semantics/encoding/encoder';
import type { Encoding } from '../../semantics/encoding/model';
import { encodingOf } from '../../semantics/encoding/model';
import { pathText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import { unresolvedText } from '../../workspace/program';
import { membersAsJson, rowsAsText } from './formats';

function encodingIn({ checker, subject }: TypeModel, encoder: Encoder): Encoding {
  const shape = underlying(checker, subject.type);
  return encodingOf(checker, shape.kind === 'pointer' ? shape.element : subject.type, encoder);
}

/** All that `--json` prints, and the keys. */
export function keysAsJson(model: TypeModel, encoder: Encoder): string {
  const encoding = encodingIn(model, encoder);
  const members: { missing: string[] } = JSON.parse(membersAsJson(model));
  const missing = [
    ...new Set(members.missing.concat(encoding.unresolved ? unresolvedText(encoding.unresolved) : [])),
  ];
  const answer = {
    ...members,
    complete: missing.length === 0,
    missing,
    encoder: encoderName(encoder),
    keys: encoding.keys.map(plainKey),
    noKeys: obstacleText(encoding),
  };
  return `${JSON.stringify(answer, undefined, 2)}\n`;
}

export function keysAsText(model: TypeModel, encoder: Encoder): string {
  const encoding = encodingIn(model, encoder);
  const { keys, plan, unresolved } = encoding;
  const obstacle = obstacleText(encoding);
  const dropped = obstacle
    ? []
    : plan.fields.filter(({ key, fate }) => key !== undefined && fate.kind !== 'keyed');
  const notes = [
    obstacle,
    ...dropped.map((each) => `${fieldText(each)} does not get the key ${JSON.stringify(each.key)}`),
    unresolved && `incomplete: ${unresolvedText(unresolved)}`,
  ];
  const rows = keys.map(
    ({ key, path, field }): Row => ({
      kind: 'field',
      label: JSON.stringify(key),
      remarks: [pathText([...path, field])],
    }),
  );
  const label = subjectText(model.subject, model.subject.localPackage);
  const children = [
    ...rows,
    ...notes.flatMap((note): Row[] => (note ? [{ kind: 'note', label: note }] : [])),
  ];
  return rowsAsText({ kind: 'struct', label, detail: encoderName(encoder), children }, false);
}
