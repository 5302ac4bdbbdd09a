// What `embedsight type --encoder --json` prints.

import { encodingIn } from '../../ide/type-view/key-rows';
import type { TypeModel } from '../../ide/type-view/model/type-model';
import { obstacleText, plainKey } from '../../semantics/encoding/descriptions';
import type { Encoder } from '../../semantics/encoding/encoder';
import { encoderName } from '../../semantics/encoding/encoder';
import { unresolvedText } from '../../workspace/program';
import { membersAsJson } from './formats';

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
