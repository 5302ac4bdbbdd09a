// Where the code outside tests gives a field a value, and where it compares the field with nil.

import { remember } from '../../base/collections';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { isNil } from '../../semantics/expressions/variables';
import { perChecker } from '../../semantics/per-checker';
import type { Field } from '../../semantics/types/types';
import type { Expr, Ident, Node, Selector } from '../../syntax/ast';
import { withoutOperator } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import {
  comparedWithNil,
  consumerOf,
  functionAround,
  initializerOf,
  isAddressTaken,
  isAssignmentTarget,
  rootNameOf,
  variableOf,
} from '../flow/variables';
import type { WordPrefilter } from '../index/identifiers';
import { isMemberOrKey } from '../index/identifiers';
import { eachReferenceTo } from '../index/references';

export interface FieldUses {
  /** Literals that give it a value, and assignments to a value that the same function has made. */
  readonly initializations: Node[];
  /** Assignments to a value that came from elsewhere, and places that take the field's address. */
  readonly setters: Node[];
  readonly nilTests: Node[];
  /** Assignments of nil. */
  readonly clearings: Node[];
}

const known: (checker: Checker) => Map<Ident, Promise<FieldUses>> = perChecker(() => new Map());

export function fieldUsesOf(context: FileContext, field: Field): Promise<FieldUses> {
  return remember(known(context.checker), field.identifier, async () => {
    const uses: FieldUses = { initializations: [], setters: [], nilTests: [], clearings: [] };
    for await (const [kind, node] of eachFieldUse(context, field)) uses[kind].push(node);
    return uses;
  });
}

/** Ends at the first, which mostly lies beside the type. */
export async function isEverAssigned(context: FileContext, field: Field): Promise<boolean> {
  for await (const [kind] of eachFieldUse(context, field))
    if (kind === 'initializations' || kind === 'setters') return true;
  return false;
}

async function* eachFieldUse(context: FileContext, field: Field): AsyncGenerator<[keyof FieldUses, Node]> {
  const search = { scope: 'dependents', skipsTests: true, prefilter: mayBeSetOrTested } as const;
  for await (const { checker, node } of eachReferenceTo(context, field.identifier, search)) {
    const { parent } = node;
    if (parent?.kind === 'keyValue' && !isNil(checker, parent.value)) yield ['initializations', parent];
    if (parent?.kind !== 'selector') continue;
    if (comparedWithNil(checker, consumerOf(parent))) yield ['nilTests', parent];
    else if (isCleared(checker, parent)) yield ['clearings', parent];
    else if (isAddressTaken(parent) || isAssignmentTarget(parent))
      yield [isOnNewValue(checker, parent) ? 'initializations' : 'setters', parent];
  }
}

/** An address or a nil before the word, or nothing, as where an expression goes on from the line above. */
const BEFORE_USE = /(?<!&)&(?!&)|\bnil\b|^\s*[\w.]*$/;
/** An assignment, a key's colon or a comparison behind it, or a list that goes on. */
const BEHIND_USE = /[=:]|,\s*(\/|$)/;

/** In characters. A longer line is not looked through for each of its words. */
const LONGEST_LINE = 300;

/** Most mentions of a field only read it, and their line shows that. */
const mayBeSetOrTested: WordPrefilter = (context, declaration, word): boolean => {
  const { text } = context.file;
  const before = text.slice(Math.max(0, word.start - LONGEST_LINE), word.start).split('\n');
  const behind = text.slice(word.end, word.end + LONGEST_LINE).split('\n');
  const isCut = before.length === 1 || behind.length === 1;
  const mayBe = isCut || BEFORE_USE.test(before.at(-1) ?? '') || BEHIND_USE.test(behind[0] ?? '');
  return mayBe && isMemberOrKey(context, declaration, word);
};

/** The value that `target = value` gives its target, where it has one to itself. */
export function assignedValue(target: Expr): Expr | undefined {
  const assignment = consumerOf(target);
  if (assignment?.kind !== 'assign' || assignment.left.length !== assignment.right.length) return undefined;
  return assignment.right[assignment.left.findIndex((each) => encloses(each, target))];
}

export function isCleared(checker: Checker, target: Selector): boolean {
  const value = assignedValue(target);
  return value !== undefined && isNil(checker, value);
}

function isOnNewValue(checker: Checker, selector: Selector): boolean {
  const name = rootNameOf(selector);
  const variable = name && variableOf(checker, name);
  if (!variable || !functionAround(variable) || functionAround(variable) !== functionAround(selector))
    return false;
  const value = initializerOf(variable);
  if (!value) return variable.parent?.kind === 'valueSpec';
  const made = withoutOperator(value);
  return made.kind === 'compositeLit' || (made.kind === 'call' && builtinOf(checker, made) === 'new');
}
