// One name stands for two things in a struct: two fields, or an embedded field and its own method.

import { arrivalsOf } from '../../analysis/assertions/missed-embedders';
import type { AskedType } from '../../analysis/assertions/type-tests';
import { isInterface } from '../../analysis/dynamic-types';
import type { SplitField } from '../../analysis/fields/split-fields';
import { splitFields } from '../../analysis/fields/split-fields';
import { isInTest } from '../../analysis/in-test';
import {
  hasMethod,
  methodNamed,
  methodsOfInterface,
  overridesOf,
  ownMethods,
} from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { removeHidingField } from '../../refactorings/fields/remove-field';
import type { Checker } from '../../semantics/checker';
import { pathText } from '../../semantics/members/member-text';
import { lastStep } from '../../semantics/members/paths';
import { typeText } from '../../semantics/types/type-text';
import type { Field } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { declarationsOf } from '../messages';
import type { Finding, Rule, RuleContext, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Client struct{ Timeout int }

func (c *Client) Describe() string { return fmt.Sprint("timeout ", c.Timeout) }

type Uploader struct {
	Client
	Timeout int
}

func main() {
	var uploader Uploader
	uploader.Timeout = 30
	fmt.Println(uploader.Describe())
}
`,
  problem: ['An `Uploader` has two fields called `Timeout`, and the methods of `Client` see only their own:'],
  output: `timeout 0
`,
  findings: [
    'main.go:11:2: Uploader has two fields named Timeout: Timeout is written, but Client.Timeout is read and stays zero. Keep one of them, or set both. (split-field)',
  ],
  details: [
    'The same happens where one type is embedded twice, directly and within another struct. A field is',
    'written by an assignment, a literal, a pointer to it, a promoted method, or a decoder that its tag',
    'asks for. It is a warning where nothing writes the field that is read, and information where both are',
    'written and nothing reads one of them.',
    '',
    'It also reports an embedded field that has the name of one of its own methods, as `Level` with a',
    'method `Level()` has. The field hides the method, so the struct does not have it. That is a warning',
    'where an assertion looks for the method. Otherwise it is information, if the field is an interface and',
    'the struct has no methods, or overrides one.',
    '',
    '**Silent** where both fields are written and read or get the same variable, where their types are unrelated, on locks, and in tests.',
  ],
  cure: [
    'Remove the outer field, which the quick fix does, or rename it. To get a hidden method back, embed',
    'the type through an alias of another name.',
  ],
};

export const SPLIT_FIELD: Rule = {
  code: 'split-field',
  severity: 'warning',
  summary: 'Of two fields with one name, one is written and the other read; or a field hides its own method.',
  explanation: EXPLANATION,
  visit: visitStructs(async (subject, context): Promise<void> => {
    if (subject.isDerived || isInTest(subject.syntax)) return;
    for (const split of await splitFields(context, subject))
      context.report(splitFinding(context, subject, split));
    for (const field of subject.struct.fields.filter(({ embedded }) => embedded))
      await examineHiddenMethod(context, subject, field);
  }),
};

function splitFinding(
  context: RuleContext,
  { name, span, syntax }: DeclaredStruct,
  split: SplitField,
): Finding {
  const { written, read, write, reading, staysZero } = split;
  const [[near, deeper], far] = written.length <= read.length ? [written, read] : [read, written];
  const outcome = staysZero
    ? `${pathText(written)} is written, but ${pathText(read)} is read and stays zero`
    : `${pathText(written)} is written and never read, while ${pathText(read)} is read`;
  return {
    span: near?.identifier ?? span,
    message: `${name} has two fields named ${far.at(-1)?.name}: ${outcome}. Keep one of them, or set both.`,
    related: [
      { place: placeOf(write), message: `${pathText(written)} is written here` },
      { place: placeOf(reading), message: `${pathText(read)} is read here` },
      ...declarationsOf(lastStep(far), 'is the other field'),
    ],
    // A reader whose own field is written may have all that it needs, and the other field be merely unused.
    lacksWitness: !staysZero,
    fixes: async () =>
      near && !deeper && syntax.kind === 'typeSpec'
        ? [await removeHidingField(context, syntax, near, far)]
        : [],
  };
}

async function examineHiddenMethod(
  context: RuleContext,
  subject: DeclaredStruct,
  field: Field,
): Promise<void> {
  const { checker, report } = context;
  const hidden = methodNamed(checker, field.type(), field.name, field.package);
  if (!hidden) return;
  const asks = ({ type }: AskedType): boolean =>
    methodsOfInterface(checker, type)?.every((method) =>
      hasMethod(
        checker,
        method.name === field.name
          ? isInterface(checker, field.type())
            ? field.type()
            : pointerTo(dereference(field.type()))
          : pointerTo(subject.type),
        method,
      ),
    ) === true && hasMethod(checker, type, hidden.member);
  const { traced } = await arrivalsOf(context, subject);
  // fmt asks whatever it prints for every hook.
  const witness = traced
    .filter(({ test, isApproximate }) => !isApproximate && checker.packageOf(test.node).importPath !== 'fmt')
    .flatMap(({ test }) => test.asked)
    .find(asks);
  if (!witness && !isMeantToImplement(checker, subject, field)) return;
  const wanted = typeText(witness?.type ?? field.type(), field.package);
  report({
    span: field.identifier,
    message: `the field ${field.name} hides its own method ${field.name}, so ${subject.name} does not implement ${wanted}. Embed the type through an alias of another name.`,
    related: [
      ...declarationsOf([{ path: [field, ...hidden.path], member: hidden.member }], 'is hidden'),
      ...(witness ? [{ place: placeOf(witness.written), message: 'this looks for the method' }] : []),
    ],
    lacksWitness: !witness,
  });
}

/** A struct embeds an interface to implement it, unless all its methods are for another role. */
function isMeantToImplement(checker: Checker, subject: DeclaredStruct, field: Field): boolean {
  return (
    isInterface(checker, field.type()) &&
    (ownMethods(checker, subject.type).length === 0 || overridesOf(checker, subject).length > 0)
  );
}
