// The part of skipped-override that is about the calls which an embedded type makes on itself.

import type { FileContext } from '../analysis/analysis';
import { isInterface } from '../analysis/dynamic-types';
import { isInTest } from '../analysis/in-test';
import { OUTSIDE_TESTS, referencesTo } from '../analysis/index/references';
import { qualified } from '../analysis/index/type-syntax';
import {
  dispatchesByHand,
  expectsDispatch,
  isBuiltAround,
  isFormula,
  isHook,
  isPublicFace,
  isRoundabout,
  onlyAnnotates,
  onlyLocks,
  replacesAnswer,
  servesOuterType,
} from '../analysis/overrides/dispatch-signs';
import type { MethodUse } from '../analysis/overrides/method-uses';
import { isWithinMethodOf, methodUsesOf } from '../analysis/overrides/method-uses';
import type { SelfCall } from '../analysis/overrides/self-calls';
import { selfCallsOf } from '../analysis/overrides/self-calls';
import type { DeclaredStruct } from '../analysis/struct-types';
import { leadsBack } from '../analysis/wrappers/back-references';
import { redeclareMethods } from '../refactorings/wrappers/copy-method';
import type { Checker } from '../semantics/checker';
import { typeOf } from '../semantics/expressions/expressions';
import { selectionText } from '../semantics/members/member-text';
import type { Method } from '../semantics/types/types';
import { isExported } from '../semantics/types/types';
import type { Node } from '../syntax/ast';
import { placeOf } from '../syntax/place';
import { declarationsOf, listText, membersText } from './messages';
import type { Finding, Related } from './rule';
import { isNeverCalled } from './uncalled-methods';
import { relatedUse } from './witness-text';

interface UsedCall extends SelfCall {
  /** The places that can run the caller on the outer type. */
  readonly uses: readonly [MethodUse, ...MethodUse[]];
}

export async function selfCallFinding(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<Finding | undefined> {
  const { checker } = context;
  const calls = await usedCalls(context, subject);
  const plain = calls.filter(({ isPromoted, route }) => isPromoted && route !== 'offered');
  const likely = plain.filter((call) => isLikely(checker, subject, call, plain));
  if (likely.some((call) => isSure(checker, call, plain))) return promotedFinding(context, subject, likely);
  for (const override of new Set(calls.map((each) => each.override))) {
    const skipping = calls.filter((each) => each.override === override);
    const [first] = skipping;
    if (!first || !(await hasNoOtherUse(context, subject, first))) continue;
    const finding = plain.includes(first)
      ? promotedFinding(
          context,
          subject,
          skipping.filter((each) => plain.includes(each)),
        )
      : unreachedFinding(subject, first);
    return finding && { ...finding, lacksWitness: isPublic(checker, subject, override.method) };
  }
  const possible = plain.filter(
    (call) =>
      likely.includes(call) ||
      // The outer type's own methods know what they call.
      (call.uses.some((use) => use.kind === 'conversion' || !isWithinMethodOf(use.at, subject)) &&
        (hasStrongSign(checker, subject, call, plain) || hasWeakSign(checker, subject, call))),
  );
  const finding = promotedFinding(context, subject, possible);
  return finding && { ...finding, lacksWitness: true };
}

async function usedCalls(context: FileContext, subject: DeclaredStruct): Promise<UsedCall[]> {
  const { checker } = context;
  const calls = selfCallsOf(checker, subject).filter((call) => !isHarmless(checker, call));
  if (calls.length === 0) return [];
  const uses = (await methodUsesOf(context, subject)).filter(({ at }) => !isInTest(at.node));
  const used: UsedCall[] = [];
  for (const call of calls) {
    const [first, ...rest] = uses.filter(({ names }) => names.includes(call.caller.member.name));
    if (first && !(await leadsBack(context, subject, call.override)))
      used.push({ ...call, uses: [first, ...rest] });
  }
  return used;
}

function isHarmless(checker: Checker, call: SelfCall): boolean {
  return (
    onlyAnnotates(checker, call.override) ||
    dispatchesByHand(checker, call.override) ||
    // A library may do its own locking. The search for racing methods tells.
    (!isInProject(checker, call) && onlyLocks(checker, call.override))
  );
}

/** What makes a likely call a warning. */
function isSure(checker: Checker, call: UsedCall, all: readonly UsedCall[]): boolean {
  return (
    call.route === 'passed' ||
    isHook(checker, call, all) ||
    (isInProject(checker, call) && isPublicFace(call))
  );
}

function isLikely(
  checker: Checker,
  subject: DeclaredStruct,
  call: UsedCall,
  all: readonly UsedCall[],
): boolean {
  const { override } = call;
  return (
    expectsDispatch(checker, override) &&
    !servesOuterType(checker, subject, override) &&
    hasStrongSign(checker, subject, call, all)
  );
}

function hasStrongSign(
  checker: Checker,
  subject: DeclaredStruct,
  call: UsedCall,
  all: readonly UsedCall[],
): boolean {
  if (call.route === 'passed') return isCalledFromOutside(subject, call);
  return (
    isBuiltAround(checker, call, all) ||
    (isFormula(call) && isInProject(checker, call) && isCalledFromOutside(subject, call))
  );
}

function hasWeakSign(checker: Checker, subject: DeclaredStruct, call: UsedCall): boolean {
  return (
    isInProject(checker, call) &&
    !isRoundabout(call) &&
    !servesOuterType(checker, subject, call.override) &&
    (isCalledFromOutside(subject, call) || replacesAnswer(checker, call.override))
  );
}

/** How a library's methods use each other is its own affair, and no promise to those who embed it. */
function isInProject(checker: Checker, { site }: SelfCall): boolean {
  return checker.packageOf(site).origin === 'workspace';
}

function isCalledFromOutside(subject: DeclaredStruct, { uses }: UsedCall): boolean {
  return uses.some((use) => isDirectCall(use) && !isWithinMethodOf(use.at, subject));
}

/** Who calls through an interface has not chosen this method for this type. */
function isDirectCall({ at: { checker, node }, kind }: MethodUse): boolean {
  return kind === 'call' && node.kind === 'selector' && !isInterface(checker, typeOf(checker, node.operand));
}

/** An override that nothing else can run was written for the embedded type to call. */
async function hasNoOtherUse(
  context: FileContext,
  subject: DeclaredStruct,
  { override: { method } }: UsedCall,
): Promise<boolean> {
  const { syntax } = subject;
  if ((await methodUsesOf(context, subject)).some(({ names }) => names.includes(method.name))) return false;
  if (syntax.kind === 'typeSpec') {
    // A struct that embeds this one may offer the method through an interface.
    const references = await referencesTo(context, syntax, OUTSIDE_TESTS);
    if (references.some(({ node }) => isEmbeddedType(qualified(node)))) return false;
  }
  return isNeverCalled(context, subject, method);
}

/** Whether other modules can call the method, which may be all that it is for. */
function isPublic(checker: Checker, { syntax, name }: DeclaredStruct, method: Method): boolean {
  const pkg = checker.packageOf(syntax);
  const isImportable = pkg.name !== 'main' && !pkg.importPath.split('/').includes('internal');
  return isImportable && isExported(name) && isExported(method.name);
}

function isEmbeddedType({ parent }: Node): boolean {
  if (parent?.kind === 'unary' || parent?.kind === 'index') return isEmbeddedType(parent);
  return parent?.kind === 'fieldDecl' && parent.names.length === 0;
}

function promotedFinding(
  context: FileContext,
  subject: DeclaredStruct,
  calls: readonly UsedCall[],
): Finding | undefined {
  const [first] = calls;
  if (!first) return undefined;
  const { name, span } = subject;
  const promoted = [...new Set(calls.map(({ caller }) => caller))];
  const overrides = [...new Set(calls.map(({ override }) => override))];
  const names = listText(promoted.map(({ member }) => member.name));
  return {
    span,
    message: `The promoted ${membersText(promoted)} ${promoted.length > 1 ? 'call' : 'calls'} ${membersText(overrides.map(({ overridden }) => overridden))}, and never ${listText(overrides.map(({ method }) => `${name}.${method.name}`))}. Declare ${names} on ${name} too`,
    related: placesOf(subject, first, overrides),
    fixes: () => redeclareMethods(context, subject, `Copy ${names} to ${name}`, promoted),
  };
}

function unreachedFinding(subject: DeclaredStruct, call: UsedCall): Finding {
  const { caller, override, route } = call;
  const own = `${subject.name}.${override.method.name}`;
  const cause =
    route === 'offered'
      ? `hands on the embedded value alone, which has ${selectionText(override.overridden)}`
      : `calls ${selectionText(override.overridden)}`;
  return {
    span: subject.span,
    message: `${own} never runs: ${selectionText(caller)} ${cause}. Pass the outer value to it as an interface`,
    related: placesOf(subject, call, [override]),
  };
}

function placesOf(
  { name }: DeclaredStruct,
  { uses, site, route, override }: UsedCall,
  skipped: readonly SelfCall['override'][],
): Related[] {
  const message =
    route === 'offered' ? `This is never ${name}` : `This is always ${selectionText(override.overridden)}`;
  return [
    relatedUse(uses[0], name),
    { place: placeOf(site), message },
    ...declarationsOf(
      skipped.map(({ method }) => ({ path: [], member: method })),
      'is skipped',
    ),
  ];
}
