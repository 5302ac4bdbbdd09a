// A method was meant to override a promoted one, and does not.

import { isInTest } from '../../analysis/in-test';
import { reaches } from '../../analysis/overrides/method-bodies';
import type { MethodOverride, MethodSelection } from '../../analysis/overrides/method-sets';
import { methodUsesOf } from '../../analysis/overrides/method-uses';
import type { NearOverride } from '../../analysis/overrides/near-overrides';
import { nearOverrideOf } from '../../analysis/overrides/near-overrides';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { UnseenOverride } from '../../analysis/wrappers/unseen-overrides';
import { unseenOverrideOf } from '../../analysis/wrappers/unseen-overrides';
import { withinLimits } from '../../base/limits';
import { passPointer, renameOverride } from '../../refactorings/wrappers/rename-override';
import type { Checker } from '../../semantics/checker';
import { selectionText } from '../../semantics/members/member-text';
import { typeText } from '../../semantics/types/type-text';
import { isExported } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { declarationsOf } from '../messages';
import { visitMethods } from '../method-visitor';
import type { Related, Rule, RuleContext, RuleExplanation } from '../rule';
import { isNeverCalled } from '../uncalled-methods';
import { functionText, relatedUse } from '../witness-text';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Hooks interface{ OnShutdown() }

type NoHooks struct{}

func (NoHooks) OnShutdown() {}

type journal struct{ NoHooks }

func (journal) OnShutDown() { fmt.Println("saved") }

func main() {
	var hooks Hooks = journal{}
	hooks.OnShutdown()
	fmt.Println("done")
}
`,
  problem: [
    'The embedded type supplies the method that is missing, so the misspelt one compiles and never runs:',
  ],
  output: `done
`,
  findings: [
    'main.go:13:16: Nothing calls journal.OnShutDown: calls of OnShutdown reach the promoted NoHooks.OnShutdown. Rename it to OnShutdown (dead-override)',
  ],
  details: [
    'A method that nothing calls is reported where it has the signature of a promoted one, and is spelt',
    'almost like it, or passes its parameters on to it as after a rename, or takes the request of an',
    "embedded stub's method. The witness is a use of the promoted method.",
    '',
    'A method with the right name is reported where it makes a value fail an assertion: it has another',
    'signature, or it has a pointer receiver and a value is used. Another signature is a warning only where',
    'the method calls the hidden one, or takes and returns as many values.',
    '',
    '**Silent** where the project calls the method, or declares an interface through which it can; and on an',
    'empty method with another signature, which is there to hide the promoted one.',
  ],
  cure: [
    'Give the method the name and signature of the promoted one, or use a pointer. The quick fixes rename it, or add the `&`.',
  ],
};

export const DEAD_OVERRIDE: Rule = {
  code: 'dead-override',
  severity: 'warning',
  summary: 'A method was meant to override a promoted one, and does not.',
  explanation: EXPLANATION,
  visit: visitMethods(async (subject, method, context) => {
    const near = nearOverrideOf(context.checker, subject, method);
    if (near) await reportNearOverride(context, subject, near);
    const unseen = await unseenOverrideOf(context, subject, method);
    if (unseen && !onlyHides(unseen)) reportUnseenOverride(context, subject, unseen);
  }),
};

/** An empty method with another signature is the way to take a promoted one out of the method set. */
function onlyHides({ cause, override: { method } }: UnseenOverride): boolean {
  return cause === 'signature' && withinLimits(() => method.declaration.body)?.statements.length === 0;
}

/** A method that builds on the hidden one, or takes and returns as many values, is more than its namesake. */
function hasSameJob(checker: Checker, { method, overridden: { member } }: MethodOverride): boolean {
  const [own, hidden] = [method.type(), member.type()];
  const isAlike = own.params.length === hidden.params.length && own.results.length === hidden.results.length;
  return isAlike || reaches(checker, method, member);
}

async function reportNearOverride(
  context: RuleContext,
  subject: DeclaredStruct,
  near: NearOverride,
): Promise<void> {
  const { method, promoted, likeness } = near;
  const { name } = promoted.member;
  if (!(await isNeverCalled(context, subject, method))) return;
  const witness = (await methodUsesOf(context, subject)).find(
    ({ kind, names }) => names.includes(name) && (kind === 'conversion' || likeness === 'misspelt'),
  );
  // Other modules may call the methods of an exported type, and only a misspelling is wrong even then.
  const isOpen = isExported(subject.name) && isExported(method.name) && likeness !== 'misspelt';
  if (!witness && (likeness !== 'misspelt' || isInTest(subject.syntax))) return;
  context.report({
    span: method.declaration.name,
    message: `Nothing calls ${subject.name}.${method.name}: calls of ${name} reach the promoted ${selectionText(promoted)}. Rename it to ${name}`,
    related: [
      ...(witness ? [relatedUse(witness, subject.name)] : []),
      ...declarationsOf([promoted], 'runs instead'),
      embeddingPlace(subject, promoted),
    ],
    lacksWitness: !witness || isOpen,
    fixes: async () => [await renameOverride(context, subject, near)],
  });
}

function reportUnseenOverride(context: RuleContext, subject: DeclaredStruct, unseen: UnseenOverride): void {
  const { override, cause, witness, origin } = unseen;
  const { method, overridden } = override;
  const [own, asker] = [`${subject.name}.${method.name}`, functionText(context, witness)];
  const wanted = typeText(overridden.member.type(), context.checker.packageOf(subject.syntax));
  context.report({
    span: method.declaration.name,
    message:
      cause === 'signature'
        ? `${own} hides ${selectionText(overridden)} and has another signature, so ${asker} finds neither. Make it ${wanted}, or rename it`
        : `${own} has a pointer receiver and hides ${selectionText(overridden)}, so ${asker} finds neither on a value. Use a pointer, or a value receiver`,
    related: [
      { place: placeOf(witness.node), message: `This asks for ${method.name}` },
      { place: placeOf(origin.node), message: `${subject.name} is put into an interface here` },
      embeddingPlace(subject, overridden),
    ],
    lacksWitness: cause === 'signature' && !hasSameJob(context.checker, override),
    fixes: () => (cause === 'pointer' ? passPointer(origin) : []),
  });
}

function embeddingPlace({ name, syntax }: DeclaredStruct, { path }: MethodSelection): Related {
  return {
    place: placeOf(syntax.kind === 'typeSpec' ? syntax.name : syntax),
    message: `${name} embeds ${path[0]?.name}`,
  };
}
