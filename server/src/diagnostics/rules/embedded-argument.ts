// Embedding is not subtyping: a `Circle` cannot stand where a `Shape` is wanted.

import { mayBeEmbeddingStruct } from '../../analysis/embedding-prefilter';
import type { MissingMethod } from '../../analysis/missing-method';
import { ambiguousMethod, missingMethod } from '../../analysis/missing-method';
import { lazy } from '../../base/collections';
import { selectionsOf } from '../../edits/printing/member-paths';
import { valueIn } from '../../refactorings/literals/keys';
import { settleClash } from '../../refactorings/methods/forward-method';
import { selectEmbedded } from '../../refactorings/selectors/select-embedded';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import type { Delivery } from '../../semantics/expressions/destinations';
import {
  type Destination,
  deliveriesOf,
  destinationOf,
  rangeDeliveries,
} from '../../semantics/expressions/destinations';
import { embeddingRoot } from '../../semantics/expressions/embedding-root';
import { typeOf } from '../../semantics/expressions/expressions';
import { type Embedding, embeddingLevels, pathsTo } from '../../semantics/members/embedding';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { lastStep } from '../../semantics/members/paths';
import { entityOf } from '../../semantics/names';
import { underlying } from '../../semantics/types/declared-types';
import { identical, isKnown } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import { constraintOf, coreType } from '../../semantics/types/type-sets';
import { typeText } from '../../semantics/types/type-text';
import { dereference, type Field, type Named, type Type } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { rootOf } from '../../syntax/walk';
import { ambiguityText } from '../ambiguity-text';
import { declaredAt } from '../messages';
import type { Rule, RuleContext, RuleExplanation } from '../rule';

/** Diamonds make more paths than anyone can choose from. */
const LISTED_PATHS = 12;

const EXPLANATION: RuleExplanation = {
  example: `package main

type Point struct{ X int }
type Shape struct{ Point }

func move(p *Point) { p.X++ }

func main() {
	var shape Shape
	move(&shape)
}
`,
  problem: [
    'A struct cannot stand for a type that it embeds: as an argument, in an assignment, a `range` clause, a',
    'return or a send, or as an element. This holds also for one of several results of a call:',
  ],
  findings: [
    'main.go:10:7: *Shape cannot be used as *Point: it only embeds Point, as the field Point (embedded-argument)',
  ],
  details: [
    'Where an interface is wanted, the message names the method that the struct lacks: one that two embedded',
    'fields promote at the same depth, or one that a field or another method hides.',
  ],
  cure: [
    'The quick fix selects the field, with `&` or `*` as needed: `move(&shape.Point)`. It is safe where',
    'there is one path, no pointer that may be nil is followed, and no interface is wanted: the field alone',
    'would lack the methods that the struct overrides. To settle an ambiguous method, [forward',
    'it](rewrites.md#forward-method).',
  ],
};

export const EMBEDDED_ARGUMENT: Rule = {
  code: 'embedded-argument',
  severity: 'error',
  summary: 'A struct is given where a type that it embeds is wanted.',
  explanation: EXPLANATION,
  visit: {
    call: ({ args }, context): void => examineAll(args, context),
    range(range, context): void {
      for (const [index, delivery] of rangeDeliveries(context.checker, range).entries())
        examineDelivery(range.left[index] ?? range.operand, delivery, context, false);
    },
    return: ({ results }, context): void => examineAll(results, context),
    send: ({ value }, context): void => examine(value, 0, context),
    index: ({ indices }, context): void => examineAll(indices, context),
    assign({ left, operator, right }, context): void {
      if (operator === '=' || (operator === ':=' && redeclares(context.checker, left)))
        examineAll(right, context);
    },
    valueSpec({ type, values }, context): void {
      if (type) examineAll(values, context);
    },
    compositeLit(literal, context): void {
      // A struct's keys name no values, and looking them up as such would search the whole package.
      const isMap = lazy(
        () => coreType(context.checker, literalBase(context.checker, literal)).kind === 'map',
      );
      literal.elements.forEach((element, index) => {
        if (element.kind === 'keyValue' && isMap()) examine(element.key, index, context);
        examine(valueIn(element), index, context);
      });
    },
  },
};

function examineAll(values: readonly Expr[], context: RuleContext): void {
  for (let index = 0; index < values.length; index++) examine(values[index] as Expr, index, context);
}

/** Whether a `:=` assigns to a variable that exists already. Most reuse `err`, and typing them all is costly. */
function redeclares(checker: Checker, left: readonly Expr[]): boolean {
  const isOld = (target: Expr): boolean => {
    const entity = entityOf(checker, target);
    return entity?.kind === 'variable' && entity.identifier !== target && entity.identifier.name !== 'err';
  };
  return left.length > 1 && left.some(isOld);
}

function examine(value: Expr, index: number, context: RuleContext): void {
  const { checker } = context;
  if (!mayBeEmbeddingStruct(checker, value)) return;
  // The rules about selectors have typed most variables already, which is cheaper than finding a callee.
  const isNamed = value.kind === 'ident' || value.kind === 'selector';
  if (isNamed && !embeddingRoot(checker, typeOf(checker, value))) return;
  const deliveries = deliveriesOf(checker, value);
  for (const delivery of deliveries ?? []) examineDelivery(value, delivery, context, false);
  if (deliveries) return;
  const { type, open } = conversionOf(checker, value) ?? destinationOf(checker, value, index);
  examineDelivery(value, { type, open, actual: () => typeOf(checker, value) }, context, true);
}

/** A conversion to an interface asks the same of its operand as an assignment does. */
function conversionOf(checker: Checker, { parent }: Expr): Destination | undefined {
  if (parent?.kind !== 'call' || !isType(checker, parent.callee)) return undefined;
  const type = resolveType(checker, parent.callee);
  return { type: underlying(checker, type).kind === 'interface' ? type : undefined };
}

/** Only a value that stands alone has a fix. */
function examineDelivery(value: Expr, delivery: Delivery, context: RuleContext, isAlone: boolean): void {
  const { checker, report } = context;
  const { type: wanted, open = [] } = delivery;
  // Most values go to an `int` or an `any`, and then need no type.
  const actual = wanted && mayReject(wanted) ? delivery.actual() : undefined;
  const root = actual && embeddingRoot(checker, actual);
  if (!wanted || !actual || !root) return;
  const target = dereference(wanted);
  const paths = target.kind === 'named' ? pathsOf(embeddingsOf(checker, root, target, delivery)) : [];
  const isOpen = target.kind === 'named' && target.args.length > 0 && open.length > 0;
  const isInferred = wanted.kind === 'typeParam' && open.includes(wanted);
  const inner = isInferred ? constraintOf(checker, wanted) : underlying(checker, wanted);
  let missing: MissingMethod | undefined;
  if (inner.kind === 'interface') {
    missing =
      paths.length > 0
        ? missingMethod(checker, actual, inner, isOpen)
        : ambiguousMethod(checker, actual, inner);
    if (!missing) return;
  } else if (paths.length === 0 || mayBeAssignable(checker, actual, wanted)) return;
  if (rootOf(value).repaired) return;

  const from = checker.packageOf(value);
  const cause = missing
    ? missingText(missing)
    : `it only embeds ${typeText(target, from)}, as the field ${paths.map(pathText).join(' or ')}`;
  const isCertain = paths.length === 1 && !isOpen && !missing;
  report({
    span: value,
    message: `${typeText(actual, from)} cannot be used as ${typeText(wanted, from)}: ${cause}`,
    related: (missing ? selectionsOf(missing.lookup) : paths.flatMap(lastStep)).flatMap(declaredAt),
    fixes: async () => [
      ...(missing?.lookup.kind === 'ambiguous'
        ? await settleClash(context, actual, missing.wanted.name)
        : []),
      ...(isAlone ? paths.map((path) => selectEmbedded(checker, value, path, wanted, isCertain)) : []),
    ],
  });
}

function missingText({ wanted: { name }, lookup }: MissingMethod): string {
  if (lookup.kind === 'ambiguous') return ambiguityText(name, lookup);
  if (lookup.kind === 'absent') return `it has no method ${name}`;
  const { member } = lookup.selection;
  const how = member.kind === 'field' ? '' : ', which has another signature or a pointer receiver';
  return `the embedded method ${name} is hidden by the ${member.kind} ${selectionText(lookup.selection)}${how}`;
}

function mayReject(wanted: Type): boolean {
  const type = wanted.kind === 'typeParam' ? wanted.constraint() : dereference(wanted);
  return type.kind === 'interface' ? type.elements.length > 0 : type.kind === 'named';
}

/** The nearest embeddings of the target. Any instance will do for type arguments that are still open. */
function embeddingsOf(checker: Checker, root: Type, target: Named, { open = [] }: Destination): Embedding[] {
  const fits = ({ type }: Embedding): boolean =>
    type.kind === 'named' &&
    type.symbol === target.symbol &&
    target.args.every(
      (arg, index) =>
        open.some((param) => param === arg) || identical(checker, arg, type.args[index] ?? type),
    );
  if (root.kind === 'named' && root.symbol === target.symbol) return [];
  for (const { embeddings } of embeddingLevels(checker, root)) {
    if (embeddings.some(fits)) return embeddings.filter(fits);
  }
  return [];
}

function pathsOf(embeddings: readonly Embedding[]): Field[][] {
  const paths: Field[][] = [];
  for (const embedding of embeddings) {
    for (const path of pathsTo(embedding)) if (paths.push(path) === LISTED_PATHS) return paths;
  }
  return paths;
}

/** For two types of which the first embeds the second. What is unknown may be assignable. */
function mayBeAssignable(checker: Checker, actual: Type, wanted: Type): boolean {
  const inner = underlying(checker, wanted);
  if (!isKnown(checker, actual) || underlying(checker, dereference(wanted)).kind === 'unknown') return true;
  if (actual.kind !== 'struct' || inner.kind !== 'struct') return false;
  // An unnamed struct is assignable to a named one with the same fields, whatever type arguments are inferred.
  return `${actual.fields.map(({ name }) => name)}` === `${inner.fields.map(({ name }) => name)}`;
}
