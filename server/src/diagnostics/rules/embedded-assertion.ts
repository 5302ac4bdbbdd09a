// An assertion to a type that the held value only embeds. Embedding is not subtyping, so it never holds.

import { heldValues } from '../../analysis/flow/held-values';
import { consumerOf } from '../../analysis/flow/variables';
import { isInTest } from '../../analysis/in-test';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { pathText } from '../../semantics/members/member-text';
import { lastStep } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import { identical, isKnown } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import { typeText } from '../../semantics/types/type-text';
import { dereference, type Field, type Type } from '../../semantics/types/types';
import type { Expr, TypeAssertion } from '../../syntax/ast';
import { placeOf } from '../../syntax/place';
import { declarationsOf, listText } from '../messages';
import type { Rule, RuleContext, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Failure struct{ Code int }

func (f *Failure) Error() string { return fmt.Sprint("code ", f.Code) }

type Timeout struct{ Failure }

func main() {
	var err error = &Timeout{}
	_, ok := err.(*Failure)
	fmt.Println(ok)
}
`,
  problem: ['Embedding is not subtyping. A `*Timeout` has the methods of a `*Failure`, and is not one:'],
  output: `false
`,
  findings: [
    'main.go:13:16: the assertion to *Failure never succeeds: the value is of type *Timeout, which only embeds Failure, as the field Failure (embedded-assertion)',
  ],
  details: [
    'The same holds for a `case` of a type switch. The value is traced through local variables,',
    "conversions, the results of the package's functions, and unexported package variables that nothing",
    'changes.',
    '',
    '**Silent** unless every value that can arrive is known and embeds the type. So it is silent on',
    'parameters and fields, and on a variable whose address is taken or that a closure assigns. `_, ok',
    ':=` in a test is taken to expect the failure.',
  ],
  cure: ['Assert to the outer type, or to an interface with a method that only the embedded type declares.'],
};

export const EMBEDDED_ASSERTION: Rule = {
  code: 'embedded-assertion',
  severity: 'warning',
  summary: 'A type assertion asks for an embedded type, and so misses the type that embeds it.',
  explanation: EXPLANATION,
  visit: {
    typeAssertion(assertion, context): void {
      const targets = commaOkTargets(assertion);
      const [value] = targets ?? [];
      // A test that throws the value away is asking whether the assertion fails.
      if (value?.kind === 'ident' && value.name === '_' && isInTest(value)) return;
      const outcome = targets ? 'never succeeds' : 'panics';
      examine(assertion.operand, [assertion.type], (name) => `the assertion to ${name} ${outcome}`, context);
    },
    typeSwitch({ operand, clauses }, context): void {
      const types = clauses.flatMap(({ cases }) => cases);
      examine(operand, types, (name) => `case ${name} never matches`, context);
    },
  },
};

function examine(
  operand: Expr,
  candidates: readonly Expr[],
  outcome: (typeName: string) => string,
  { checker, report }: RuleContext,
): void {
  const types = candidates.filter(
    (each) => isType(checker, each) && isConcrete(checker, resolveType(checker, each)),
  );
  const values = (types.length > 0 && heldValues(checker, operand)) || [];
  for (const written of values.length > 0 ? types : []) {
    const wanted = resolveType(checker, written);
    const held = values.flatMap((value) => {
      const path = embeddingOf(checker, typeOf(checker, value), wanted);
      return path ? [{ value, path }] : [];
    });
    if (held.length < values.length) continue;
    const text = (type: Type): string => typeText(type, checker.packageOf(written));
    const holders = new Set(held.map(({ value }) => text(typeOf(checker, value))));
    const paths = listText([...new Set(held.map(({ path }) => pathText(path)))]);
    report({
      span: written,
      message: `${outcome(text(wanted))}: the value is of type ${[...holders].join(' or ')}, which only embeds ${text(dereference(wanted))}, as the field ${paths}`,
      related: [
        ...declarationsOf(
          held.flatMap(({ path }) => lastStep(path)),
          'is embedded here',
        ),
        ...held.map(({ value }) => ({ place: placeOf(value), message: 'the value comes from here' })),
      ],
    });
  }
}

function isConcrete(checker: Checker, type: Type): boolean {
  const { kind } = underlying(checker, type);
  return kind !== 'interface' && kind !== 'typeParam' && kind !== 'unknown' && isKnown(checker, type);
}

/** The path to the field of `held` that is a `wanted`, give or take a pointer. */
function embeddingOf(checker: Checker, held: Type, wanted: Type): Field[] | undefined {
  const [outer, inner] = [dereference(held), dereference(wanted)];
  // Two instances of one generic type can turn out to be the same.
  if (outer.kind === 'named' && inner.kind === 'named' && outer.symbol === inner.symbol) return undefined;
  for (const { embeddings } of embeddingLevels(checker, outer)) {
    const found = embeddings.find(({ type, depth }) => depth > 0 && identical(checker, type, inner));
    if (found) return firstPathTo(found);
  }
  return undefined;
}

function commaOkTargets(assertion: TypeAssertion): readonly Expr[] | undefined {
  const consumer = consumerOf(assertion);
  if (consumer?.kind === 'assign')
    return consumer.left.length > consumer.right.length ? consumer.left : undefined;
  return consumer?.kind === 'valueSpec' && consumer.names.length > consumer.values.length
    ? consumer.names
    : undefined;
}
