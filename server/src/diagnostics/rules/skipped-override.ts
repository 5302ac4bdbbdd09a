// A promoted method goes round what the outer type adds: an override, a lock or a Once.

import { dirname } from 'node:path';
import { racingMethods } from '../../analysis/fields/racing-methods';
import { isInTest } from '../../analysis/in-test';
import type { GuardedField } from '../../analysis/overrides/guarded-fields';
import { guardAt, guardedFieldsOf } from '../../analysis/overrides/guarded-fields';
import { promotedMethods } from '../../analysis/overrides/method-sets';
import type { MethodUse } from '../../analysis/overrides/method-uses';
import { isWithinMethodOf, methodUsesOf } from '../../analysis/overrides/method-uses';
import { promotedVariantsOf } from '../../analysis/overrides/method-variants';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { servesTests } from '../../analysis/test-support';
import { guardMethods } from '../../refactorings/wrappers/guard-methods';
import { isExported } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { fileOf } from '../../syntax/walk';
import { declarationsOf, listText, membersText } from '../messages';
import type { Rule, RuleContext, RuleExplanation } from '../rule';
import { selfCallFinding } from '../self-call-findings';
import { visitStructs } from '../struct-visitor';
import { relatedUse } from '../witness-text';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Invoice struct{ net int }

func (i Invoice) Tax() int   { return i.net / 5 }
func (i Invoice) Total() int { return i.net + i.Tax() }

type Export struct{ Invoice }

func (Export) Tax() int { return 0 }

func main() {
	export := Export{Invoice{net: 100}}
	fmt.Println(export.Tax(), export.Total())
}
`,
  problem: [
    'Go has no virtual methods. The receiver of `Total` is the embedded `Invoice`, so it calls `Invoice.Tax`:',
  ],
  output: `0 120
`,
  findings: [
    'main.go:10:6: The promoted Invoice.Total calls Invoice.Tax, and never Export.Tax. Declare Total on Export too (skipped-override)',
  ],
  details: [
    'The witness is a call of the promoted method, or a conversion to an interface that has it.',
    'A warning needs an override that returns a value, extends the overridden method or fills in a stub,',
    'and one of these signs. With the sign alone, the finding is information.',
    '',
    '- The overridden method is a stub, or three promoted methods go through it.',
    "- The promoted method is the project's own, is exported, and is another face of it: it ends with the call, has the",
    '  whole name within its own, or is one statement that is called directly from outside the outer type.',
    '',
    'Such a face is information where it is private or in a library, or has only a like name.',
    "Without a sign, the promoted method may want the embedded type's own answer. That is information only where it is",
    "the project's own, and either is called directly or misses an override that replaces a result of a concrete type.",
    '',
    'The promoted method may also pass its receiver to a function that makes the call through an',
    'interface. Then a warning needs a call as its witness.',
    '',
    'An override that nothing else in the project runs needs no sign: it is a warning, or information if other',
    'modules can call it. The method that misses it may then also be one that the outer type extends, or one',
    'that hands its receiver on, as `http.Serve(l, s)` does.',
    '',
    'The rule also reports a struct that replaces an embedded field under its mutex, fills it under its',
    '`sync.Once`, or takes its mutex in the overrides of most methods, while promoted methods use the',
    'field without. One locked override of a struct is enough for information, where a promoted method that is',
    'called uses the data which it writes. And it reports an override whose variant is left promoted: `Exec` without',
    '`ExecContext` is a warning, and `Get` without `GetWithOptions` is information.',
    '',
    '**Silent** in tests and their support packages; where the override only forwards, only annotates',
    'the error, only locks around a library, or is itself built on the promoted method; on weak signs, where only the outer type calls the',
    'promoted method; and where the overridden method reaches the outer value through a field, or calls the override.',
  ],
  cure: [
    'Declare the promoted method on the outer type too. One quick fix copies its body there, and another',
    'writes methods that take the lock.',
  ],
};

export const SKIPPED_OVERRIDE: Rule = {
  code: 'skipped-override',
  severity: 'warning',
  summary: "A promoted method goes round the outer type's override, lock or `Once`.",
  explanation: EXPLANATION,
  visit: visitStructs(async (subject, context) => {
    if (
      subject.syntax.kind !== 'typeSpec' ||
      subject.isDerived ||
      servesTests(context.checker, subject.syntax)
    )
      return;
    const selfCalls = await selfCallFinding(context, subject);
    if (selfCalls) context.report(selfCalls);
    await reportVariants(context, subject);
    for (const guarded of await guardedFieldsOf(context, subject))
      await reportUnguarded(context, subject, guarded);
  }),
};

async function reportVariants(context: RuleContext, subject: DeclaredStruct): Promise<void> {
  const variants = promotedVariantsOf(context.checker, subject);
  if (variants.length === 0) return;
  const uses = (await methodUsesOf(context, subject)).filter(
    ({ kind, at }) => !isInTest(at.node) && (kind === 'conversion' || !isWithinMethodOf(at, subject)),
  );
  const used = variants.filter(({ promoted }) =>
    uses.some(({ names }) => names.includes(promoted.member.name)),
  );
  const witness = uses.find(({ names }) => names.includes(used[0]?.promoted.member.name ?? ''));
  if (!witness) return;
  const { name, span } = subject;
  const promoted = used.map((each) => each.promoted);
  const overrides = [...new Set(used.map(({ override }) => override.method))];
  context.report({
    span,
    message: `${name} overrides ${listText(overrides.map((each) => each.name))}, but callers of the promoted ${membersText(promoted)} go round that. Declare ${listText(promoted.map(({ member }) => member.name))} on ${name} too`,
    related: [relatedUse(witness, name), ...declarationsOf(promoted, 'is promoted')],
    lacksWitness: !used.some(({ takesContext }) => takesContext),
  });
}

async function reportUnguarded(
  context: RuleContext,
  subject: DeclaredStruct,
  guarded: GuardedField,
): Promise<void> {
  const { embedded, access, guard, target, locked } = guarded;
  const promoted = locked
    ? racingMethods(context.checker, subject, embedded, locked)
    : promotedMethods(context.checker, subject).filter(({ path }) => path[0]?.name === embedded.name);
  if (promoted.length === 0) return;
  const names = promoted.map(({ member }) => member.name);
  const witness = (await methodUsesOf(context, subject)).find(
    (use) => use.names.some((name) => names.includes(name)) && isUnguarded(context, subject, guarded, use),
  );
  // Another package can call the methods of an exported type, and cannot take an unexported lock.
  const isOpen =
    !locked && isExported(subject.name) && !isExported(guard.field.name) && names.some(isExported);
  if (!witness && !isOpen) return;
  const [change, cure] =
    guard.kind === 'lock'
      ? [access === 'write' ? 'replaced' : 'called', `take ${guard.field.name}`]
      : ['set', `run ${guard.field.name} first`];
  const [verb, them] = promoted.length > 1 ? ['use', 'them'] : ['uses', 'it'];
  context.report({
    span: subject.span,
    message: `${embedded.name} is ${change} under ${guard.field.name}, but the promoted ${listText(names)} ${verb} it without. Declare ${them} on ${subject.name}, and ${cure}`,
    related: [
      ...(witness ? [relatedUse(witness, subject.name)] : []),
      { place: placeOf(target), message: `${embedded.name} is ${change} here` },
    ],
    // The lock may order only the writers, and the reader come when they are done.
    lacksWitness: !witness || locked !== undefined,
    fixes: () =>
      guardMethods(context, subject, `Guard ${listText(names)} with ${guard.field.name}`, guarded, promoted),
  });
}

/** A caller that can reach the lock may hold it, perhaps from further up. */
function isUnguarded(
  { checker }: RuleContext,
  subject: DeclaredStruct,
  { guard, locked }: GuardedField,
  { kind, at }: MethodUse,
): boolean {
  if (kind === 'conversion') return true;
  if (isInTest(at.node) || isExported(guard.field.name)) return false;
  if (dirname(at.file.path) !== dirname(fileOf(subject.syntax).path)) return true;
  if (!locked || at.checker !== checker || at.node.kind !== 'selector') return false;
  return !isWithinMethodOf(at, subject) && !guardAt(checker, at.node, [guard.field]);
}
