// Methods of an embedded type that use a method on their own receiver, and so miss the outer type's override of it.

import { lazy } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isSameMember, startsWith } from '../../semantics/members/paths';
import { namesIn } from '../../semantics/scopes';
import { dereference } from '../../semantics/types/types';
import type { FuncDecl, Ident, Selector } from '../../syntax/ast';
import { textOf, walk } from '../../syntax/walk';
import { wantedType } from '../flow/variables';
import type { DeclaredStruct } from '../struct-types';
import { effectiveOverrides, isReceiver, isVariable, methodsReachedFrom, reaches } from './method-bodies';
import type { MethodOverride, MethodSelection } from './method-sets';
import { isDeclared, methodsOfInterface, overridesOf, ownMethods, promotedMethods } from './method-sets';

export interface SelfCall {
  readonly override: MethodOverride;
  /** The embedded type's method that misses it. */
  readonly caller: MethodSelection;
  /** Whether the caller is promoted. Otherwise the outer type overrides it too, and calls it by its path. */
  readonly isPromoted: boolean;
  /**
   * `direct`: the caller or a helper selects the method. `passed`: a function that is given the receiver as an
   * interface does. `offered`: the receiver is put into an interface that has the method.
   */
  readonly route: 'direct' | 'passed' | 'offered';
  /** The method's name there, or the receiver that is offered. */
  readonly site: Ident;
}

export function selfCallsOf(checker: Checker, subject: DeclaredStruct): SelfCall[] {
  const overrides = effectiveOverrides(checker, subject);
  if (overrides.length === 0) return [];
  const mentioned = overrides.filter((each) => mayBeCalledWithin(checker, each));
  const own = new Set(ownMethods(checker, subject.type).map(({ name }) => name));
  const extended = overridesOf(checker, subject)
    .filter((each) => textOf(each.method.declaration).includes(`.${each.method.name}`))
    .filter((each) => reaches(checker, each.method, each.overridden.member))
    .map(({ overridden }) => overridden);
  return [...promotedMethods(checker, subject), ...extended].flatMap((caller) => {
    const within = overrides.filter(({ overridden }) => startsWith(overridden.path, caller.path));
    if (within.length === 0 || !isDeclared(caller.member)) return [];
    const { declaration } = caller.member;
    const reached = lazy(() => methodsReachedFrom(checker, declaration, ({ name }) => !own.has(name)));
    const handovers = handoversIn(checker, declaration);
    const routeTo = (override: MethodOverride): Pick<SelfCall, 'route' | 'site'> | undefined => {
      const { member } = override.overridden;
      const direct =
        mentioned.includes(override) && reached().find((each) => isSameMember(each.member, member));
      if (direct) return { route: 'direct', site: direct.syntax.member };
      const passed = handovers
        .flatMap(({ selected }) => selected)
        .find((each) => each.member.name === member.name);
      if (passed) return { route: 'passed', site: passed.member };
      const offered = handovers.find(({ offers }) => offers.includes(member.name));
      return offered && { route: 'offered', site: offered.receiver };
    };
    return within.flatMap((override) => {
      const found = routeTo(override);
      // An override that calls the caller relies on it not calling back.
      return found && !reaches(checker, override.method, caller.member)
        ? [{ override, caller, isPromoted: !extended.includes(caller), ...found }]
        : [];
    });
  });
}

/** A method gives its receiver to a function, or stores it in a literal. */
interface Handover {
  readonly receiver: Ident;
  /** The methods of the interface that it becomes there. */
  readonly offers: readonly string[];
  /** What the function selects on it, as an interface. */
  readonly selected: readonly Selector[];
}

function handoversIn(checker: Checker, method: FuncDecl): Handover[] {
  const found: Handover[] = [];
  const self = method.receiver?.names[0]?.name;
  // Spares parsing the many methods that pass their receiver nowhere.
  if (!self || !new RegExp(`[(,:]\\s*${self}\\s*[,)}]`).test(textOf(method))) return found;
  withinLimits(() =>
    walk(method, (node) => {
      const isHandedOver = node.parent?.kind === 'call' || node.parent?.kind === 'keyValue';
      if (node.kind !== 'ident' || !isHandedOver || !isReceiver(checker, node, method)) return;
      const wanted = wantedType(checker, node);
      const offers = (wanted && methodsOfInterface(checker, wanted))?.map(({ name }) => name) ?? [];
      found.push({ receiver: node, offers, selected: selectedByCallee(checker, node) });
    }),
  );
  return found;
}

function selectedByCallee(checker: Checker, argument: Ident): Selector[] {
  const found: Selector[] = [];
  const call = argument.parent;
  if (call?.kind !== 'call') return found;
  const callee = calledFunction(checker, call);
  const parameter = callee && namesIn(callee.type.params)[call.args.indexOf(argument)];
  if (!callee || !parameter) return found;
  walk(callee, (node) => {
    const isSelection = node.kind === 'selector' && isVariable(checker, node.operand, parameter);
    // A parameter of the embedded type itself promises no other method than that type's.
    if (isSelection && methodsOfInterface(checker, typeOf(checker, node.operand))) found.push(node);
  });
  return found;
}

/** Spares parsing the methods of embedded types in which none mentions the name. */
function mayBeCalledWithin(checker: Checker, { method, overridden }: MethodOverride): boolean {
  return overridden.path.some((field) =>
    ownMethods(checker, dereference(field.type())).some(
      ({ name, declaration }) => name !== method.name && textOf(declaration).includes(method.name),
    ),
  );
}
