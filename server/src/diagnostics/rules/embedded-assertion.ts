// An assertion to a type that the held value only embeds. Embedding is not subtyping, so it never holds.

import type { CertainMiss } from '../../analysis/assertions/held-values';
import { certainMisses, heldType } from '../../analysis/assertions/held-values';
import type { MissedTest } from '../../analysis/assertions/missed-embedders';
import { missedTests } from '../../analysis/assertions/missed-embedders';
import type { OversizedInterface } from '../../analysis/assertions/oversized-interfaces';
import { oversizedInterface } from '../../analysis/assertions/oversized-interfaces';
import { embedderMeantBy } from '../../analysis/assertions/receiver-tests';
import type { AskedType, TypeTest } from '../../analysis/assertions/type-tests';
import {
  commaOkTargets,
  embeddingOf,
  panicsOnFailure,
  typeTestAt,
} from '../../analysis/assertions/type-tests';
import { isAssignedToBlank } from '../../analysis/flow/variables';
import { isInTest } from '../../analysis/in-test';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { append } from '../../base/collections';
import { assertToOuter, unwrapToField } from '../../refactorings/fields/assertion-fixes';
import type { Checker } from '../../semantics/checker';
import { pathText } from '../../semantics/members/member-text';
import { lastStep } from '../../semantics/members/paths';
import { typeText } from '../../semantics/types/type-text';
import type { Method } from '../../semantics/types/types';
import { dereference, type Field, type Type } from '../../semantics/types/types';
import type { Node, TypeSpec } from '../../syntax/ast';
import { placeOf } from '../../syntax/place';
import { enclosing, textOf } from '../../syntax/walk';
import { declarationsOf, listText } from '../messages';
import type { Finding, Rule, RuleContext, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

/** Further assertions that one finding links to. */
const OTHER_TESTS = 4;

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
    'main.go:13:16: the assertion to *Failure never succeeds: the value is of type *Timeout, which only embeds Failure, as the field Failure. Assert to the outer type, or to an interface. (embedded-assertion)',
  ],
  details: [
    'The same holds for a `case` of a type switch, and for `errors.As`. The rule reports',
    '',
    '- **the assertion**, where every value that can arrive is known and only embeds the type;',
    '- **the embedded field**, where a value of the struct reaches such an assertion through calls, fields,',
    "  contexts, `%w` and packages, a dependency's too. An error is taken to reach the type switches of the project,",
    '  and the assertions of its own package, that examine a parameter;',
    '- **an embedded interface** that is given, say, a `*net.TCPConn`, where the struct reaches an',
    '  assertion to `*net.TCPConn`;',
    '- **an assertion to an interface** that embeds another, where a type that gets there has the',
    "  interface's own methods, and lacks only embedded ones that the code does not call;",
    '- **an assertion on a receiver**, `any(b).(I)`, where only a struct that embeds it implements `I`.',
    '',
    'On an embedded field, a warning needs two things, and the finding is otherwise information. The value',
    'gets there through no field or interface method that others share, and, unless it is an error, from a',
    'function that makes no other kind. And the assertion panics, its result is used, or the struct overrides',
    'nothing. Where the asked type is itself a wrapper of the embedded interface, only a panic counts.',
    '',
    '**Silent** where the package that asserts also asks for the outer type or one between the two, where `Unwrap` or',
    '`As` lets `errors.As` through, and on values that tests and packages of fakes make. `_, ok :=` in a test',
    'is taken to expect the failure. Where the way is shared, it is silent too on a long type switch, and on one',
    'whose `default` calls a method of the value. It is also silent behind a field that many files use, if the',
    'assertion would panic or the struct overrides methods: such code knows which values it reads. With both,',
    'any field is enough. And it is silent on one choice of a factory, where an assertion that panics or a long',
    'type switch would fail on several other choices too.',
  ],
  cure: [
    'Assert to the outer type, or to an interface with a method that only the embedded type declares. Give',
    'an error an `Unwrap` that returns what it embeds. The quick fixes do the first and the last.',
  ],
};

export const EMBEDDED_ASSERTION: Rule = {
  code: 'embedded-assertion',
  severity: 'warning',
  summary: 'A type assertion asks for an embedded type, and so misses the type that embeds it.',
  explanation: EXPLANATION,
  visit: {
    typeAssertion: examineTest,
    typeSwitch: examineTest,
    ...visitStructs(examineStruct),
  },
};

async function examineTest(node: Node, context: RuleContext): Promise<void> {
  const { checker, report } = context;
  const test = typeTestAt(checker, node);
  if (!test) return;
  // A test that throws the value away is asking whether the assertion fails.
  if (isInTest(node) && node.kind === 'typeAssertion' && commaOkTargets(node) && isAssignedToBlank(node))
    return;
  for (const { asked, values } of await certainMisses(context, test))
    report(certainFinding(checker, test, asked, values));
  for (const asked of isInTest(node) ? [] : test.asked) {
    const oversized = await oversizedInterface(context, test, asked);
    if (oversized) report(oversizedFinding(checker, test, asked, oversized));
    const embedder = await embedderMeantBy(context, test, asked);
    if (embedder) report(receiverFinding(checker, test, asked, embedder));
  }
}

async function examineStruct(subject: DeclaredStruct, context: RuleContext): Promise<void> {
  if (subject.isDerived || isInTest(subject.syntax)) return;
  const byField = new Map<Field, MissedTest[]>();
  for (const missed of await missedTests(context, subject)) {
    const [field] = missed.path;
    const isReported =
      missed.test.node.kind !== 'call' &&
      context.checker.packageOf(missed.test.node).origin === 'workspace' &&
      (await certainMisses(context, missed.test)).length > 0;
    if (field && !isReported) append(byField, field, missed);
  }
  for (const [field, [first, ...others]] of byField)
    if (first) context.report(embedderFinding(context, subject, field, first, others));
}

function outcomeText(
  checker: Checker,
  test: TypeTest,
  { type }: AskedType,
  at: Node,
  isCertain: boolean,
): string {
  const name = typeText(type, checker.packageOf(at));
  if (test.node.kind === 'call') return `errors.As does not find ${name}`;
  if (test.node.kind === 'typeSwitch')
    return `case ${name} ${isCertain ? 'never matches' : 'does not match'}`;
  return `the assertion to ${name} ${panicsOnFailure(test) ? 'panics' : isCertain ? 'never succeeds' : 'fails'}`;
}

function certainFinding(
  checker: Checker,
  test: TypeTest,
  asked: AskedType,
  values: CertainMiss['values'],
): Finding {
  const text = (type: Type): string => typeText(type, checker.packageOf(asked.written));
  const holders = new Map(
    values.map(({ value, path }) => [
      text(heldType(checker, value)),
      { type: heldType(checker, value), path },
    ]),
  );
  const paths = listText([...new Set(values.map(({ path }) => pathText(path)))]);
  const [only, other] = holders.values();
  return {
    span: asked.written,
    message: `${outcomeText(checker, test, asked, asked.written, true)}: the value is of type ${[...holders.keys()].join(' or ')}, which only embeds ${text(dereference(asked.type))}, as the field ${paths}. Assert to the outer type, or to an interface.`,
    related: [
      ...declarationsOf(
        values.flatMap(({ path }) => lastStep(path)),
        'is embedded here',
      ),
      ...values.map(({ value }) => ({ place: placeOf(value), message: 'the value comes from here' })),
    ],
    fixes: () => (only && !other ? [assertToOuter(checker, test, asked, only.type, only.path)] : []),
  };
}

function embedderFinding(
  context: RuleContext,
  { syntax, name }: DeclaredStruct,
  field: Field,
  first: MissedTest,
  others: readonly MissedTest[],
): Finding {
  const { checker } = context;
  const { test, asked, held, origin, path, source } = first;
  const isHeld = !embeddingOf(checker, held, asked.type);
  const isErrorsAs = test.node.kind === 'call';
  const where = enclosing(test.node, 'funcDecl');
  const owner = checker.packageOf(test.node);
  const place = where ? ` in ${owner === field.package ? '' : `${owner.name}.`}${where.name.name}` : '';
  const cure = isErrorsAs
    ? `Add an Unwrap that returns ${pathText(path)}.`
    : owner.origin === 'workspace'
      ? `Handle ${name} there too, or assert to an interface.`
      : `Pass ${pathText(path)} itself where that matters.`;
  return {
    span: field.identifier,
    message: `${outcomeText(checker, test, asked, syntax, false)}${place} for ${typeText(held, field.package)}, which only ${isHeld ? 'holds one in' : 'embeds'} ${pathText(path)}. ${cure}`,
    related: [
      ...[first, ...others.slice(0, OTHER_TESTS)].map((each) => ({
        place: placeOf(each.asked.written),
        message: `${name} is not taken for this type`,
      })),
      { place: placeOf(origin), message: 'the value is put into an interface here' },
      ...(source ? [{ place: placeOf(source), message: `${field.name} gets this value` }] : []),
    ],
    lacksWitness: !first.isLikely,
    fixes: () =>
      isErrorsAs && syntax.kind === 'typeSpec' ? unwrapToField(context, syntax, held, path, asked.type) : [],
  };
}

function oversizedFinding(
  checker: Checker,
  test: TypeTest,
  asked: AskedType,
  { spec, own, lacking, embedded }: OversizedInterface,
): Finding {
  const names = (methods: readonly Method[]): string => listText(methods.map(({ name }) => name));
  return {
    span: asked.written,
    message: `${outcomeText(checker, test, asked, asked.written, false)} for ${spec.name.name}, which has ${names(own)} but not ${names(lacking)}. Assert to an interface without the embedded ${listText(embedded.map(textOf))}.`,
    related: [
      { place: placeOf(spec.name), message: `${spec.name.name} is declared here` },
      ...embedded.map((each) => ({
        place: placeOf(each),
        message: 'this asks for more than the code calls',
      })),
    ],
  };
}

function receiverFinding(checker: Checker, test: TypeTest, asked: AskedType, { name }: TypeSpec): Finding {
  return {
    span: asked.written,
    message: `${outcomeText(checker, test, asked, asked.written, true)}: the receiver is only the embedded value, even where the method is called on ${name.name}. Pass the outer value as a parameter.`,
    related: [{ place: placeOf(name), message: `${name.name} implements the interface` }],
  };
}
