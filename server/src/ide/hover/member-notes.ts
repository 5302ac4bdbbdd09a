// The lines under a hover's headline. They say only what it does not.

import { LimitExceeded } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import type { Access } from '../../semantics/expressions/selections';
import { deprecationOf } from '../../semantics/members/deprecation';
import { canBeNil, hiddenMembers, type Selection } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { identifierOf } from '../../semantics/members/owners';
import { underlying } from '../../semantics/types/declared-types';
import { coreType } from '../../semantics/types/type-sets';
import type { Field } from '../../semantics/types/types';
import { code, joinLines, type Line, shortList } from '../rich-text';

/** A hover stays a few lines, so lists are cut to this length. */
const LISTED = 3;

/** `isInherited` is false for a member of the type's own, whose doc comment gopls shows in full. */
export function memberNotes(
  checker: Checker,
  access: Access,
  selection: Selection,
  isInherited: boolean,
): Line[] {
  const notice = isInherited ? deprecationOf(selection.member) : undefined;
  return [nilFields(checker, selection), hidden(checker, access, selection), notice ? [notice] : []].filter(
    (line) => line.length > 0,
  );
}

/** The embedded pointers and interfaces on the path. */
function nilFields(checker: Checker, { path }: Selection): Line {
  const fields = path.filter((field) => canBeNil(checker, field));
  const kindOf = (field: Field): string => underlying(checker, field.type()).kind;
  const [first] = fields;
  if (!first) return [];
  if (path.length === 1) return [`the embedded ${kindOf(first)} can be nil`];
  const listed = shortList(fields, LISTED, (field) => [
    code(pathText(path.slice(0, path.indexOf(field) + 1))),
    ` (${kindOf(field)})`,
  ]);
  return ['can be nil: ', ...listed];
}

function hidden(checker: Checker, { syntax, name, receiver }: Access, { path }: Selection): Line {
  const type = syntax.kind === 'keyValue' ? coreType(checker, receiver) : receiver;
  const listed: Line[] = [];
  try {
    for (const each of hiddenMembers(checker, type, name.name, checker.packageOf(name), path.length)) {
      if (listed.length === LISTED) return ['hides ', ...joinLines(listed, ', '), ', and more'];
      listed.push([code(selectionText(each), identifierOf(each.member)), ` at depth ${each.path.length}`]);
    }
  } catch (error) {
    // What lies past a limit is deeper than the answer, and cannot change it.
    if (!(error instanceof LimitExceeded)) throw error;
  }
  return listed.length > 0 ? ['hides ', ...joinLines(listed, ', ')] : [];
}
