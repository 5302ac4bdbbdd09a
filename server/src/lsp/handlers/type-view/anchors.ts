import type { TypeAnchor } from '../../../../../shared/messages';
import type { FileContext } from '../../../analysis/analysis';
import { type Subject, subjectAgain } from '../../../ide/type-view/subject';
import { ErrorCodes, Position, ResponseError } from '../../protocol/library';
import { isRecord } from '../../protocol/settings';
import type { Session } from '../../session/session';

export function subjectAt(
  { documents }: Session,
  { checker, file }: FileContext,
  { position, name }: TypeAnchor,
): Subject | undefined {
  return subjectAgain(checker, file, documents.offsetAt(file, position), name);
}

export function readAnchor(given: unknown): TypeAnchor {
  if (!isRecord(given) || typeof given.uri !== 'string' || !Position.is(given.position)) {
    throw new ResponseError(ErrorCodes.InvalidParams, 'a type is asked for by a "uri" and a "position"');
  }
  return {
    uri: given.uri,
    position: given.position,
    name: typeof given.name === 'string' ? given.name : undefined,
  };
}
