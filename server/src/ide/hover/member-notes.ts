// The lines under a hover's headline.

import { LimitExceeded } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import type { Access } from '../../semantics/expressions/selections';
import { deprecationOf } from '../../semantics/members/deprecation';
import { canBeNil, hiddenMembers, type Selection } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { identifierOf } from '../../semantics/members/owners';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import { coreType } from '../../semantics/types/type-sets';
import { textOf } from '../../syntax/walk';
import { code, joinLines, type Line } from '../rich-text';

/** A hover stays a few lines: lists are cut to this length, and operands to this many characters. */
const LISTED = 3;
const SHOWN_STEPS = 12;
const SHOWN_OPERAND = 40;

/** `isInherited` is false for a member of the type's own, whose doc comment gopls shows in full. */
export function memberNotes(
  checker: Checker,
  access: Access,
  selection: Selection,
  isInherited: boolean,
): Line[] {
  const notice = isInherited ? deprecationOf(selection.member) : undefined;
  return [
    spelledOut(checker, access, selection),
    nilHops(checker, selection),
    hidden(checker, access, selection),
    notice ? [notice] : [],
  ].filter((line) => line.length > 0);
}

function spelledOut(checker: Checker, { syntax }: Access, { path, member }: Selection): Line {
  if (path.length === 0 || path.length > SHOWN_STEPS) return [];
  const steps = joinLines(
    [...path, member].map((step) => [code(step.name, identifierOf(step))]),
    '.',
  );
  if (syntax.kind === 'keyValue') return ['sets ', ...steps];
  if (isType(checker, syntax.operand)) return ['calls ', ...steps];
  const operand = textOf(syntax.operand);
  const isShort = operand.length <= SHOWN_OPERAND && !operand.includes('\n');
  return ['short for ', isShort ? code(operand) : '…', '.', ...steps];
}

function nilHops(checker: Checker, { path }: Selection): Line {
  const hops = path.filter((field) => canBeNil(checker, field));
  const listed = hops.slice(0, SHOWN_STEPS).map((field): Line => {
    const name = code(pathText(path.slice(0, path.indexOf(field) + 1)), field.identifier);
    return [name, ` (${underlying(checker, field.type()).kind})`];
  });
  if (listed.length === 0) return [];
  return ['can be nil: ', ...joinLines(listed, ', '), hops.length > listed.length ? ', and more' : ''];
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
