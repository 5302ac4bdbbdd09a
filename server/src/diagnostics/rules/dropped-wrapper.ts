// A promoted method returns the inner value, so the wrapper and its overrides are gone.

import type { ValueUse } from '../../analysis/facts/value-uses';
import { usesOfType } from '../../analysis/facts/value-uses';
import { isInTest } from '../../analysis/in-test';
import { isSelectedMember } from '../../analysis/index/identifiers';
import { identifiersNamed, OUTSIDE_TESTS, referencesTo } from '../../analysis/index/references';
import { qualified } from '../../analysis/index/type-syntax';
import type { Derivation } from '../../analysis/overrides/derivations';
import { derivationsOf, selectionOnResult } from '../../analysis/overrides/derivations';
import { isDeclared } from '../../analysis/overrides/method-sets';
import type { MethodUse } from '../../analysis/overrides/method-uses';
import { isWithinMethodOf, methodUsesOf } from '../../analysis/overrides/method-uses';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { servesTests } from '../../analysis/test-support';
import { isAsserted } from '../../analysis/wrappers/opaque-errors';
import { rewrapResults } from '../../refactorings/wrappers/rewrap';
import { isExported } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding, Related, Rule, RuleContext, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';
import { relatedUse } from '../witness-text';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Logger interface {
	Log(text string)
	With(prefix string) Logger
}

type console string

func (c console) Log(text string)           { fmt.Println(string(c) + text) }
func (c console) With(prefix string) Logger { return c + console(prefix) }

type redacting struct{ Logger }

func (r redacting) Log(string) { r.Logger.Log("***") }

func main() {
	var log Logger = redacting{console("")}
	log.Log("secret")
	log.With("db: ").Log("secret")
}
`,
  problem: ['The promoted `With` derives a logger from the one within, which knows nothing of `redacting`:'],
  output: `***
db: secret
`,
  findings: [
    'main.go:15:6: The promoted Logger.With returns a value without redacting around it, on which redacting.Log no longer runs. Declare With on redacting, and wrap the result (dropped-wrapper)',
  ],
  details: [
    'The witness is a call of the method, or a conversion to an interface that has it. Without one, an',
    'exported type gets information. A copy that is returned as an interface, as by `DeepCopyObject`,',
    'is reported even without overrides, since it has lost its type. A private type gets information if its',
    'values stay in sight, and the method is never called on them. Where the result has the concrete',
    'embedded type, the witness is a call of an overridden method on that result. A struct that only',
    'carries data beside an interface gets information, and only if some code asserts for it.',
    '',
    '**Silent** in tests and their support packages; where the overrides only forward; where a new value',
    "loses only the wrapper's `Close` or `Release`; on a private method that nothing calls; on one that makes",
    'values of many types; and on methods that lead to another value and derive',
    'none, such as `Parent`, `Unwrap`, `Get`, `ConvertTo` or a getter that is named after its result.',
  ],
  cure: ['Declare the method on the wrapper and wrap its result again, as the quick fix does.'],
};

export const DROPPED_WRAPPER: Rule = {
  code: 'dropped-wrapper',
  severity: 'warning',
  summary: "A promoted method returns the inner value, without the wrapper's overrides.",
  explanation: EXPLANATION,
  visit: visitStructs(async (subject, context) => {
    if (
      subject.syntax.kind !== 'typeSpec' ||
      subject.isDerived ||
      servesTests(context.checker, subject.syntax)
    )
      return;
    const callable = await thatCanRun(context, derivationsOf(context.checker, subject));
    const derivations = await thatMatter(context, subject, callable);
    if (derivations.length === 0) return;
    const uses = await methodUsesOf(context, subject);
    const witnessed = derivations.flatMap((derivation) => {
      const witness = witnessOf(subject, derivation, uses);
      return witness ? [{ derivation, witness }] : [];
    });
    const [first] = witnessed;
    const open = derivations.filter(({ result }) => result === 'interface' && isExported(subject.name));
    const reported = first ? witnessed.map(({ derivation }) => derivation) : open;
    if (reported.length === 0) return;
    const isSure =
      first && !reported.every(isMereCarrier) && (await mayBeCalled(context, subject, reported, uses));
    context.report({ ...findingOf(context, subject, reported, first?.witness), lacksWitness: !isSure });
  }),
};

/** Many interfaces offer a method that few users call. On a private type it needs a call, or a way out of sight. */
async function mayBeCalled(
  context: RuleContext,
  { syntax, name: typeName }: DeclaredStruct,
  derivations: readonly Derivation[],
  uses: readonly MethodUse[],
): Promise<boolean> {
  if (isExported(typeName)) return true;
  const names = derivations.map(({ promoted }) => promoted.member.name);
  const isHandedOut = uses.some(
    ({ at, names: offered }) =>
      at.node.parent?.kind === 'return' && names.some((name) => offered.includes(name)),
  );
  if (isHandedOut) return true;
  const isCall = (use: ValueUse): boolean => use.kind === 'methodCall' && names.includes(use.name);
  const found = await usesOfType(context, syntax, { until: isCall });
  return !found.isComplete || found.uses.some(isCall);
}

/** A struct that carries some data beside an interface makes no claim on the copies, unless somebody wants it back. */
function isMereCarrier({ promoted, lost }: Derivation): boolean {
  return lost.length === 0 && !isDeclared(promoted.member);
}

/** Only its own package can call a private method, so one that the workspace never selects does not run. */
async function thatCanRun(context: RuleContext, derivations: readonly Derivation[]): Promise<Derivation[]> {
  const search = { skipsTests: true, prefilter: isSelectedMember };
  const found: Derivation[] = [];
  for (const derivation of derivations) {
    const { name, package: owner } = derivation.promoted.member;
    const isOpen = isExported(name) || owner?.origin !== 'workspace';
    if (isOpen || (await identifiersNamed(context, name, owner, search)).length > 0) found.push(derivation);
  }
  return found;
}

async function thatMatter(
  context: RuleContext,
  { syntax }: DeclaredStruct,
  derivations: readonly Derivation[],
): Promise<readonly Derivation[]> {
  if (syntax.kind !== 'typeSpec' || !derivations.some(isMereCarrier)) return derivations;
  const isWanted = (await referencesTo(context, syntax, OUTSIDE_TESTS)).some(({ node }) =>
    isAsserted(qualified(node)),
  );
  return isWanted ? derivations : derivations.filter((each) => !isMereCarrier(each));
}

function witnessOf(
  subject: DeclaredStruct,
  { promoted, result, lost }: Derivation,
  uses: readonly MethodUse[],
): Related | undefined {
  const candidates = uses.filter(
    ({ names, kind, at }) =>
      names.includes(promoted.member.name) &&
      (kind !== 'call' || (lost.length > 0 && !isWithinMethodOf(at, subject))),
  );
  if (result === 'interface') return candidates[0] && relatedUse(candidates[0], subject.name);
  const overridden = lost.map(({ method }) => method.name);
  const selector = candidates
    .filter(({ at }) => !isInTest(at.node))
    .map(({ at }) => selectionOnResult(at, overridden))
    .find((each) => each !== undefined);
  return (
    selector && {
      place: placeOf(selector.member),
      message: `This is not ${subject.name}.${selector.member.name}`,
    }
  );
}

function findingOf(
  context: RuleContext,
  subject: DeclaredStruct,
  derivations: readonly Derivation[],
  witness: Related | undefined,
): Finding {
  const { name, span } = subject;
  const promoted = derivations.map((each) => each.promoted);
  const names = listText(promoted.map(({ member }) => member.name));
  const lost = [...new Set(derivations.flatMap((each) => each.lost))].map(({ method }) => method);
  const overrides = listText(lost.map((method) => `${name}.${method.name}`));
  const effect =
    lost.length > 0
      ? `a value without ${name} around it, on which ${overrides} no longer ${lost.length > 1 ? 'run' : 'runs'}`
      : `a copy of the embedded value alone, which is no ${name}`;
  const asInterface = derivations.filter(({ result }) => result === 'interface');
  const title = `Wrap the result of ${listText(asInterface.map((each) => each.promoted.member.name))} in ${name}`;
  return {
    span,
    message: `The promoted ${membersText(promoted)} ${promoted.length > 1 ? 'return' : 'returns'} ${effect}. Declare ${names} on ${name}, and wrap the result`,
    related: [...(witness ? [witness] : []), ...declarationsOf(promoted, 'is promoted')],
    fixes: () => (asInterface.length > 0 ? rewrapResults(context, subject, title, asInterface) : []),
  };
}
