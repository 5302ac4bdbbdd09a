// Whether a struct shows evidence of being encoded: a tag, or a use in an encoder.

import type { Checker } from '../../semantics/checker';
import { type Direction, type Format, tagIn } from '../../semantics/encoding/formats';
import { type Field, isExported } from '../../semantics/types/types';
import { enclosing, fileOf } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import { isInTest } from '../in-test';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';
import type { EncoderUse } from './reach';
import { usesOf } from './search';
import { ENCODERS } from './sinks';

export function usesIn(checker: Checker, { syntax }: DeclaredStruct, format: Format): EncoderUse[] {
  if (testsAnEncoder(checker, syntax)) return [];
  return usesOf(checker, syntax, ENCODERS).filter((use) => use.format === format);
}

/**
 * Those of the `directions` in which the struct shows evidence of meeting a format. A tag, on a field of its own
 * or on one of the `affected`, stands for every way, unless the package's uses tell the whole story.
 */
export function directionsEncoded(
  checker: Checker,
  subject: DeclaredStruct,
  format: Format,
  directions: readonly Direction[],
  affected: readonly Field[] = [],
): readonly Direction[] {
  if (directions.length === 0 || testsAnEncoder(checker, subject.syntax)) return [];
  const fields = subject.isDerived ? [] : [...subject.struct.fields, ...affected];
  const isTagged = fields.some((field) => tagIn(format, field) !== undefined);
  if (isTagged && isPublic(subject)) return directions;
  const uses = usesIn(checker, subject, format);
  return isTagged && uses.length === 0
    ? directions
    : directions.filter((direction) => uses.some((use) => use.direction === direction));
}

/** The tests of a package that is itself an encoder build every kind of conflict on purpose. */
function testsAnEncoder(checker: Checker, syntax: StructDeclaration): boolean {
  if (!isInTest(syntax)) return false;
  const own = checker.packageOf(syntax);
  const tested = own.name.endsWith('_test')
    ? checker.program.resolveImport(fileOf(syntax), own.importPath.replace(/_test$/, ''))
    : own;
  return (
    !isUnresolved(tested) &&
    ['Marshal', 'Unmarshal'].every((name) => tested.declarationsNamed(name).length > 0)
  );
}

function isPublic({ syntax, name }: DeclaredStruct): boolean {
  return isExported(name) && !enclosing(syntax, 'block');
}
