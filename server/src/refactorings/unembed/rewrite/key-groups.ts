// Nests the promoted keys of a literal under the field: `T{X: 1}` becomes `T{Base: Base{X: 1}}`.

import { remember } from '../../../base/collections';
import type { TextEdit } from '../../../base/text-edit';
import type { Imports } from '../../../edits/imports/imports';
import { TypePrinter } from '../../../edits/printing/type-printer';
import type { Checker } from '../../../semantics/checker';
import { dereference } from '../../../semantics/types/types';
import type { CompositeLit, Node } from '../../../syntax/ast';
import type { SourceFile } from '../../../syntax/source-file';
import { walk } from '../../../syntax/walk';
import type { Item, LiteralPlan } from '../../literals/element-list';
import { nestedItem, opensBlank, readElements } from '../../literals/element-list';
import { changesEvaluation } from '../../literals/evaluation-order';
import { resolveKey, valueIn } from '../../literals/keys';
import { printPlans } from '../../literals/print';
import type { Step } from './spelling';

/** It holds no node, since it is applied to the text in which the selectors are already rewritten. */
export interface KeyGroup {
  /** The literal's place among those of its file. */
  readonly ordinal: number;
  /** Of the elements that go into the nested literal. */
  readonly indexes: readonly number[];
  /** `Base: Base`. */
  readonly opening: string;
}

/** `step` is the field, which the literal must be able to name as a key. Throws a `Refusal`. */
export function keyGroup(
  imports: Imports,
  literal: CompositeLit,
  keys: readonly Node[],
  step: Step,
): KeyGroup {
  const type = step.member.type();
  const written = new TypePrinter(imports, literal, { indent: '' }).type(dereference(type));
  // Refuses now what could not be read when the group is applied.
  readElements(imports.file, literal);
  return {
    ordinal: bracesOf(imports.file).indexOf(literal.open),
    indexes: literal.elements.flatMap((element, index) => (keys.includes(element) ? [index] : [])),
    opening: `${step.name}: ${type.kind === 'pointer' ? '&' : ''}${written}`,
  };
}

/** Whether the program could notice that the grouped values move together. */
export function reordersValues(checker: Checker, literal: CompositeLit, { indexes }: KeyGroup): boolean {
  const assignments = literal.elements.map((element) => ({
    value: valueIn(element),
    field: resolveKey(checker, element).field,
  }));
  return changesEvaluation(
    checker,
    regrouped(assignments, indexes, (members) => members),
  );
}

export function groupingEdits(file: SourceFile, groups: readonly KeyGroup[]): TextEdit[] {
  const literals = literalsOf(file);
  const plans = groups.flatMap(({ ordinal, indexes, opening }): LiteralPlan[] => {
    const literal = literals[ordinal];
    if (!literal) throw new Error(`${file.path} has lost a literal`);
    const list = readElements(file, literal);
    const nest = (members: readonly Item[]): Item[] => [
      nestedItem(opening, members, list.isBlock, members[0] !== undefined && opensBlank(members[0])),
    ];
    return [{ literal, list: { ...list, items: regrouped<Item>(list.items, indexes, nest) }, absorbed: [] }];
  });
  return printPlans(file, plans);
}

/** The items, with those at `indexes` gathered where the first of them stood. */
function regrouped<Each>(
  items: readonly Each[],
  indexes: readonly number[],
  gather: (members: readonly Each[]) => readonly Each[],
): Each[] {
  const members = items.filter((_, index) => indexes.includes(index));
  return items.flatMap((item, index) =>
    index === indexes[0] ? gather(members) : indexes.includes(index) ? [] : [item],
  );
}

const braces: WeakMap<SourceFile, number[]> = new WeakMap();

/** The offset of each literal's opening brace. Offsets outlast the trees, which may be evicted. */
function bracesOf(file: SourceFile): number[] {
  return remember(braces, file, () => literalsOf(file).map(({ open }) => open));
}

function literalsOf(file: SourceFile): CompositeLit[] {
  const literals: CompositeLit[] = [];
  for (const declaration of file.declarations) {
    walk(file.parse(declaration), (node) => {
      if (node.kind === 'compositeLit') literals.push(node);
    });
  }
  return literals;
}
