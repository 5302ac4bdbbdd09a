// Embedding is not subtyping: a `Circle` cannot stand where a `Shape` is wanted.

import { lazy } from '../../base/collections';
import { valueIn } from '../../refactorings/literals/keys';
import { selectEmbedded } from '../../refactorings/selectors/select-embedded';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { type Destination, destinationOf } from '../../semantics/expressions/destinations';
import { embeddingRoot } from '../../semantics/expressions/embedding-root';
import { typeOf } from '../../semantics/expressions/expressions';
import { type Embedding, embeddingLevels, pathsTo } from '../../semantics/members/embedding';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import { identical, isKnown } from '../../semantics/types/identity';
import { coreType, interfaceMethods } from '../../semantics/types/type-sets';
import { typeText } from '../../semantics/types/type-text';
import { dereference, type Field, type Interface, type Named, type Type } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { rootOf, unparen } from '../../syntax/walk';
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
    'A struct cannot stand for a type that it embeds, as an argument, in an assignment, a return or a',
    'send, or as an element:',
  ],
  findings: [
    'main.go:10:7: *Shape cannot be used as *Point: it only embeds Point, as the field Point (embedded-argument)',
  ],
  cure: [
    'The quick fix selects the field, with `&` or `*` as needed: `move(&shape.Point)`. It is safe where',
    'there is one path, and no pointer that may be nil is followed.',
  ],
};

export const EMBEDDED_ARGUMENT: Rule = {
  code: 'embedded-argument',
  severity: 'error',
  summary: 'A struct is given where a type that it embeds is wanted.',
  explanation: EXPLANATION,
  visit: {
    call: ({ args }, context): void => examineAll(args, context),
    return: ({ results }, context): void => examineAll(results, context),
    send: ({ value }, context): void => examine(value, 0, context),
    index: ({ indices }, context): void => examineAll(indices, context),
    assign({ operator, right }, context): void {
      if (operator === '=') examineAll(right, context);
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

function examine(value: Expr, index: number, { checker, report }: RuleContext): void {
  if (!mayBeStruct(value)) return;
  // Most values go to an `int` or an `any`, and then need no type.
  const destination = destinationOf(checker, value, index);
  const wanted = destination.type;
  const target = wanted && dereference(wanted);
  if (!wanted || target?.kind !== 'named') return;
  const actual = typeOf(checker, value);
  const root = embeddingRoot(checker, actual);
  if (!root) return;
  const paths = pathsOf(embeddingsOf(checker, root, target, destination));
  const isOpen = target.args.length > 0 && (destination.open?.length ?? 0) > 0;
  if (paths.length === 0 || mayBeAssignable(checker, actual, wanted, isOpen) || rootOf(value).repaired)
    return;
  const from = checker.packageOf(value);
  const isCertain = paths.length === 1 && !isOpen;
  report({
    span: value,
    message: `${typeText(actual, from)} cannot be used as ${typeText(wanted, from)}: it only embeds ${typeText(target, from)}, as the field ${paths.map(pathText).join(' or ')}`,
    related: paths.flatMap((path) =>
      path.slice(-1).flatMap((member) => declaredAt({ path: path.slice(0, -1), member })),
    ),
    fixes: () => paths.map((path) => selectEmbedded(checker, value, path, wanted, isCertain)),
  });
}

/** Spares inferring the type of most of what stands in a program. */
function mayBeStruct(expression: Expr): boolean {
  const value = unparen(expression);
  switch (value.kind) {
    case 'ident':
      return value.name !== 'nil' && value.name !== 'true' && value.name !== 'false';
    case 'selector':
    case 'call':
    case 'index':
    case 'typeAssertion':
      return true;
    case 'compositeLit':
      return value.type !== undefined;
    case 'unary':
      return value.operator === '&' || value.operator === '*' || value.operator === '<-';
    default:
      return false;
  }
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
function mayBeAssignable(checker: Checker, actual: Type, wanted: Type, isOpen: boolean): boolean {
  const inner = underlying(checker, wanted);
  if (inner.kind === 'interface') return mayImplement(checker, actual, inner, isOpen);
  if (!isKnown(checker, actual) || underlying(checker, dereference(wanted)).kind === 'unknown') return true;
  if (actual.kind !== 'struct' || inner.kind !== 'struct') return false;
  // An unnamed struct is assignable to a named one with the same fields, whatever type arguments are inferred.
  return `${actual.fields.map(({ name }) => name)}` === `${inner.fields.map(({ name }) => name)}`;
}

/** An embedded interface's methods are all promoted, unless one is hidden or meets a rival. */
function mayImplement(checker: Checker, actual: Type, wanted: Interface, isOpen: boolean): boolean {
  return [...interfaceMethods(checker, wanted).byName.values()].every(([method]) => {
    const lookup = lookupMember(checker, actual, method.name, method.package);
    if (lookup.kind !== 'found') return lookup.kind === 'incomplete';
    const [have, want] = [lookup.selection.member.type(), method.type()];
    const isComparable = !isOpen && isKnown(checker, have) && isKnown(checker, want);
    return isInMethodSet(actual, lookup.selection) && (!isComparable || identical(checker, have, want));
  });
}
