// Expand literal: `Circle{X: 1}` becomes `Circle{Shape: Shape{Point: Point{X: 1}}}`.

import { append } from '../../base/collections';
import type { Imports } from '../../edits/imports/imports';
import { selectionsOf } from '../../edits/printing/member-paths';
import { TypePrinter } from '../../edits/printing/type-printer';
import { Refusal } from '../../edits/refusal';
import { requireIntact } from '../../edits/safety/intact';
import { requireSameInEveryBuild } from '../../edits/safety/other-builds';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { type Access, keyAccess } from '../../semantics/expressions/selections';
import { coreType } from '../../semantics/types/type-sets';
import { dereference, type Field, isAccessible } from '../../semantics/types/types';
import type { CompositeLit } from '../../syntax/ast';
import {
  type ElementList,
  type Item,
  type KeptItem,
  type LiteralPlan,
  nestedItem,
  opensBlank,
  readElements,
  withOpeningBlank,
  withoutFirstBlank,
} from './element-list';
import { type Assignment, changesEvaluation } from './evaluation-order';
import { embeddingStruct, type Key, nestedLiteral, resolveKey, valueIn } from './keys';

export interface Expansion extends LiteralPlan {
  /** Whether the values are regrouped in a way that the program could notice. */
  readonly reorders: boolean;
}

/** An element, with the embedded fields that still lie between it and the list being built. */
interface KeyedElement extends Key {
  readonly item: KeptItem;
  readonly isFromBlock: boolean;
}

/** The keys that name a promoted field, or several, or may do so. */
export function promotedKeys(checker: Checker, literal: CompositeLit): Access[] {
  if (!embeddingStruct(checker, literal)) return [];
  const mayBePromoted = ({ lookup }: Access): boolean =>
    lookup.kind === 'incomplete' ||
    selectionsOf(lookup).some(({ path, member }) => path.length > 0 && member.kind === 'field');
  return literal.elements
    .flatMap((element) => (element.kind === 'keyValue' && keyAccess(checker, element)) || [])
    .filter(mayBePromoted);
}

/** Throws a `Refusal`. The imports that the plan needs gather in `imports`. */
export function planExpansion(imports: Imports, literal: CompositeLit): Expansion {
  requireIntact(literal);
  return imports.allOrNothing(() => new Expander(imports, literal).plan());
}

class Expander {
  private readonly checker: Checker;
  private readonly printer: TypePrinter;
  private readonly absorbed: CompositeLit[] = [];
  /** In their new order. */
  private readonly assignments: Assignment[] = [];

  constructor(
    private readonly imports: Imports,
    private readonly literal: CompositeLit,
  ) {
    this.checker = imports.checker;
    this.printer = new TypePrinter(imports, literal, { indent: '' });
  }

  plan(): Expansion {
    const { literal, absorbed } = this;
    const written = this.read(literal);
    const list = { ...written, items: this.group(written.items) };
    return { literal, list, absorbed, reorders: changesEvaluation(this.checker, this.assignments) };
  }

  private read(literal: CompositeLit): ElementList<KeyedElement> {
    const { checker, imports } = this;
    const list = readElements(imports.file, literal);
    const base = literalBase(checker, literal);
    const struct = coreType(checker, base);
    const isPositional = literal.elements.every(({ kind }) => kind !== 'keyValue');
    const items = list.items.map((item, index): KeyedElement => {
      if (!isPositional) {
        const key = resolveKey(checker, item.element);
        if (key.path.length > 0)
          requireSameInEveryBuild(checker, imports.file, base, key.field.name, key.path.length);
        return { ...key, item, isFromBlock: list.isBlock };
      }
      const field = struct.kind === 'struct' ? struct.fields[index] : undefined;
      if (!field || field.name === '_') throw new Refusal('an element without a key cannot be given one');
      return { path: [], field, item: { ...item, newKey: field.name }, isFromBlock: list.isBlock };
    });
    return { ...list, items };
  }

  /** One item for each field of the struct at hand, in order of first mention. */
  private group(entries: readonly KeyedElement[]): Item[] {
    const byField = new Map<number, KeyedElement[]>();
    for (const entry of entries) append(byField, (entry.path[0] ?? entry.field).index, entry);
    return [...byField.values()].flatMap((group): Item[] => {
      const [whole, again] = group.filter(({ path }) => path.length === 0);
      if (again) throw new Refusal(`${again.field.name} is set twice`);
      const hop = group.find(({ path }) => path.length > 0)?.path[0];
      if (hop)
        return [this.checker.nested(() => (whole ? this.merged(whole, group) : this.created(hop, group)))];
      return group.map(({ item, field }) => {
        this.assignments.push({ value: valueIn(item.element), field });
        return item;
      });
    });
  }

  private created(hop: Field, group: readonly KeyedElement[]): Item {
    if (!isAccessible(hop, this.checker.packageOf(this.literal))) {
      const name = group[0]?.field.name;
      throw new Refusal(
        `${name} is promoted through ${hop.name}, an unexported field of package ${hop.package.name}`,
      );
    }
    const type = hop.type();
    const opening = `${hop.name}: ${type.kind === 'pointer' ? '&' : ''}${this.printer.type(dereference(type))}`;
    const isBlock = group.some(({ isFromBlock }) => isFromBlock);
    const blankBefore = group[0] !== undefined && opensBlank(group[0].item);
    return nestedItem(opening, this.group(group.map(stepInto)), isBlock, blankBefore);
  }

  private merged(whole: KeyedElement, group: readonly KeyedElement[]): Item {
    const { element, newKey, ...surroundings } = whole.item;
    const nested = nestedLiteral(this.checker, element, whole.field);
    if (!nested) throw new Refusal(`${whole.field.name} is already set from an expression`);
    this.absorbed.push(nested);
    const written = this.read(nested);
    const entries = group.flatMap((entry) => (entry === whole ? written.items : [stepInto(entry)]));
    const isBlock = written.isBlock || entries.some(({ isFromBlock }) => isFromBlock);
    const item = {
      ...surroundings,
      opening: [newKey ? `${newKey}: ` : '', { start: element.start, end: nested.open }],
      closing: [{ start: nested.end, end: element.end }],
      list: { ...written, isBlock, items: withoutFirstBlank(this.group(entries)) },
    };
    return withOpeningBlank(item, opensBlank((group[0] ?? whole).item));
  }
}

function stepInto(entry: KeyedElement): KeyedElement {
  return { ...entry, path: entry.path.slice(1) };
}
