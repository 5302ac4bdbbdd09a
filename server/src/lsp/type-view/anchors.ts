import type { TypeAnchor } from '../../../../shared/messages';
import { type Subject, subjectAgain } from '../../features/type-view/subject';
import { ErrorCodes, Position, ResponseError } from '../protocol';
import type { Question, Session } from '../session';
import { isRecord } from '../settings';

export function subjectAt(
  { documents }: Session,
  { checker, file }: Question,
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
