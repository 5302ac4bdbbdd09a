// Whether a struct shows a sign of being encoded: a tag, or a use in an encoder.

import type { Checker } from '../../../semantics/checker';
import { type Field, isExported } from '../../../semantics/types';
import { enclosing, fileOf } from '../../../syntax/walk';
import { isGap } from '../../../workspace/program';
import { isInTest } from '../in-test';
import type { Home, Subject } from '../subjects';
import { type Format, tagIn, type Way } from './formats';
import type { Use } from './reach';
import { usesOf } from './search';
import { ENCODERS } from './sinks';

export function usesIn(checker: Checker, { home }: Subject, format: Format): Use[] {
  if (testsAnEncoder(checker, home)) return [];
  return usesOf(checker, home, ENCODERS).filter((use) => use.format === format);
}

/**
 * Those of the `ways` in which the struct shows signs of meeting a format. A tag, on a field of its own
 * or on one of the `affected`, stands for every way, unless the package's uses tell the whole story.
 */
export function waysEncoded(
  checker: Checker,
  subject: Subject,
  format: Format,
  ways: readonly Way[],
  affected: readonly Field[] = [],
): readonly Way[] {
  if (ways.length === 0 || testsAnEncoder(checker, subject.home)) return [];
  const fields = subject.isDerived ? [] : [...subject.struct.fields, ...affected];
  const isTagged = fields.some((field) => tagIn(format, field) !== undefined);
  if (isTagged && isPublic(subject)) return ways;
  const uses = usesIn(checker, subject, format);
  return isTagged && uses.length === 0 ? ways : ways.filter((way) => uses.some((use) => use.way === way));
}

/** The tests of a package that is itself an encoder build every kind of conflict on purpose. */
function testsAnEncoder(checker: Checker, home: Home): boolean {
  if (!isInTest(home)) return false;
  const own = checker.packageOf(home);
  const tested = own.name.endsWith('_test')
    ? checker.program.resolveImport(fileOf(home), own.importPath.replace(/_test$/, ''))
    : own;
  return (
    !isGap(tested) && ['Marshal', 'Unmarshal'].every((name) => tested.declarationsNamed(name).length > 0)
  );
}

function isPublic({ home, name }: Subject): boolean {
  return isExported(name) && !enclosing(home, 'block');
}
