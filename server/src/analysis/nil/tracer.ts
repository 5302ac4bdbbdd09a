// Follows a value with a nil embedded field forwards, through variables, interfaces and calls.

import { remember } from '../../base/collections';
import { LIMITS, withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledPackage } from '../../semantics/expressions/callees';
import { builtinOf } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { destinationOf } from '../../semantics/expressions/destinations';
import { typeOf } from '../../semantics/expressions/expressions';
import type { Selection } from '../../semantics/members/lookup';
import { lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { isSameMember, startsWith } from '../../semantics/members/paths';
import { namesIn } from '../../semantics/scopes';
import { underlying } from '../../semantics/types/declared-types';
import { typeId } from '../../semantics/types/identity';
import { buildSignature, isType, resolveType } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import type {
  Call,
  Expr,
  FuncDecl,
  FuncLit,
  Ident,
  Return,
  Selector,
  TypeAssertion,
  TypeSwitch,
  Unary,
} from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import { isInterface, matchesType } from '../dynamic-types';
import { calleeOfCall } from '../facts/call-targets';
import { elementFor } from '../fields/constructions';
import { isInBranch } from '../flow/branches';
import { chainFrom, isEvaluated } from '../flow/chains';
import type { Flags } from '../flow/flags';
import { flagsPassed } from '../flow/flags';
import type { FunctionFlow, VariableUse } from '../flow/function-flow';
import { flowOf } from '../flow/function-flow';
import {
  assignedTo,
  comparedWithNil,
  consumerOf,
  functionAround,
  isAddressTaken,
  isAssignmentTarget,
  parameterAt,
  returnsOf,
  rootNameOf,
  variableOf,
  wantedType,
} from '../flow/variables';
import { callOf } from '../overrides/method-bodies';
import { methodsOfInterface } from '../overrides/method-sets';
import type { Move } from './containers';
import { movesInto, movesOutOf } from './containers';
import type { Escape, Fate, NilHolder } from './fate';
import { fateOfCopy, isInContainer, isShared, joinFates } from './fate';
import type { VariableTrace } from './variable-trace';
import { reachedMentions } from './variable-trace';

/** They print or compare what they get, and fill nothing. */
const READ_ONLY_PACKAGES: ReadonlySet<string> = new Set([
  'fmt',
  'log',
  'log/slog',
  'errors',
  'context',
  'sync',
]);

/** What cannot be followed may do anything. */
const UNKNOWN: Fate = { sets: true };

/** One search. Its summaries are its own, so that the limit falls in the same place whatever ran before. */
export class NilTracer {
  private readonly summaries: Map<Ident, Map<string, Fate>> = new Map();
  private traced = 0;

  /** `hasSetters` says whether code that gets the value out of sight may assign the field. */
  constructor(
    private readonly checker: Checker,
    private readonly hasSetters: boolean,
  ) {}

  /** The fate of the value of an expression, or of one result of a call. */
  value(expr: Expr, holder: NilHolder, result = 0): Fate {
    const { parent } = expr;
    if (holder.path.length === 0 && comparedWithNil(this.checker, parent)) return { inspects: true };
    const moves = holder.container && movesOutOf(this.checker, expr, holder);
    if (moves) return joinFates(moves.map((move) => this.moved(expr, move)));
    switch (parent?.kind) {
      case 'paren':
        return this.value(parent, holder, result);
      case 'unary':
        return this.indirection(parent, holder);
      case 'selector':
        return this.selection(parent, holder);
      case 'call':
        return parent.callee === expr ? {} : this.argument(parent, expr, holder);
      case 'assign':
      case 'valueSpec':
        return this.assignment(expr, holder, result);
      case 'return':
        return { escapes: [this.returned(parent, expr, holder, result)], inspects: holder.path.length === 0 };
      case 'typeAssertion':
        return this.assertion(parent, holder);
      case 'typeSwitch':
        return this.typeSwitch(parent, holder);
      case 'keyValue':
      case 'compositeLit':
        return this.element(expr, holder);
      case 'send':
        return this.stored(expr, holder);
      default:
        return { inspects: holder.path.length === 0, sets: isAssignmentTarget(expr) };
    }
  }

  /** The fate of the value that a local variable gets where `name` is written. */
  variable(name: Ident, holder: NilHolder, onAnyPath = false): Fate {
    if (name.name === '_') return {};
    const variable = variableOf(this.checker, name);
    const func = functionAround(name);
    if (!variable || !func || functionAround(variable) !== func) return this.escape(name, holder);
    return this.summary(name, holder, () => {
      const flow = flowOf(this.checker, func);
      const definition = flow?.cfgNodeOf.get(name);
      if (!flow || !definition || isExposedBefore(this.checker, flow, variable, name)) return UNKNOWN;
      const fate = this.trace({ variable, holder, flow, starts: definition.next, definition, onAnyPath });
      return joinFates([fate, { escapes: fate.sets ? [] : bareReturns(func, variable, name, holder) }]);
    });
  }

  /** The fate of a receiver on which a method is called. */
  method(holder: NilHolder, { path, member }: Selection, use: Expr): Fate {
    const steps = [...path, member];
    const shared = steps.findIndex((step, index) => !isSameMember(step, holder.path[index]));
    const last = steps[shared - 1];
    const inner = {
      type: last?.kind === 'field' ? last.type() : holder.type,
      path: holder.path.slice(shared),
    };
    const isOwn = shared === path.length && member.kind === 'method';
    if (inner.path.length === 0 && !(isOwn && member.pointerReceiver))
      return isEvaluated(this.checker, use) ? { panic: { use, calls: [] } } : {};
    if (!isOwn || member.declaration?.kind !== 'funcDecl') return {};
    const type = member.pointerReceiver ? pointerTo(dereference(inner.type)) : dereference(inner.type);
    const [receiver] = member.declaration.receiver?.names ?? [];
    return this.parameter(member.declaration, receiver, { ...inner, type }, callOf(use));
  }

  /** What happens at each mention that the value reaches. */
  mentions(trace: VariableTrace): Map<Ident, Fate> {
    const func = trace.flow.func;
    return reachedMentions(this.checker, trace, (name) =>
      functionAround(name) === func ? this.value(name, trace.holder) : this.captured(name, trace),
    );
  }

  private moved(site: Expr, move: Move): Fate {
    switch (move.kind) {
      case 'value':
        return this.value(move.expr, move.holder);
      case 'variable':
        return fateOfCopy(this.checker, move.holder, this.variable(move.name, move.holder));
      case 'receiver': {
        const call = callOf(move.use);
        if (!call) return UNKNOWN;
        return this.called(call, this.parameter(move.method, move.method.receiver?.names[0], move.holder));
      }
      case 'field':
        return { escapes: [{ site, holder: move.holder, within: undefined, calls: [], field: move.field }] };
      case 'unknown':
        return UNKNOWN;
    }
  }

  /** The value escapes, and is still followed to the uses that take it out of its container. */
  private stored(site: Expr, holder: NilHolder, wanted?: Type): Fate {
    const escaped = this.escape(site, holder, wanted);
    const moves = movesInto(this.checker, site, holder);
    if (moves.length === 0) return escaped;
    const { panic, escapes, sets } = joinFates(moves.map((move) => this.moved(site, move)));
    const isDelayed = isShared(this.checker, holder);
    return joinFates([escaped, { panic, escapes: sets ? [] : escapes?.filter(isInContainer), isDelayed }]);
  }

  private trace(trace: VariableTrace): Fate {
    return joinFates([...this.mentions(trace).values()]);
  }

  private captured(name: Ident, { variable, holder, flow: outer }: VariableTrace): Fate {
    let closure = functionAround(name);
    while (closure && functionAround(closure) !== outer.func) closure = functionAround(closure);
    const flow = closure && flowOf(this.checker, closure);
    const mentions = flow?.mentionsOf(variable).map((each) => each.name) ?? [];
    if (!flow || mentions.some(isAssignmentTarget)) return UNKNOWN;
    const fate = this.summary(mentions[0] ?? name, holder, () =>
      this.trace({ variable, holder, flow, starts: [flow.entry] }),
    );
    return { ...fate, escapes: fate.escapes?.map(({ result: _, ...each }) => each), isDelayed: true };
  }

  private parameter(
    func: FuncDecl | FuncLit,
    variable: Ident | undefined,
    holder: NilHolder,
    call?: Call,
  ): Fate {
    if (!variable) return {};
    const flags = flagsPassed(this.checker, call, func);
    const fate = this.summary(
      variable,
      holder,
      () => {
        const flow = flowOf(this.checker, func);
        return flow ? this.trace({ variable, holder, flow, starts: [flow.entry], flags }) : UNKNOWN;
      },
      flags,
    );
    const { panic } = fate;
    const isOnBranch = panic && isInBranch(panic.calls[0] ?? panic.use);
    return fateOfCopy(this.checker, holder, isOnBranch ? { ...fate, panic: { ...panic, isOnBranch } } : fate);
  }

  private summary(name: Ident, holder: NilHolder, compute: () => Fate, flags?: Flags): Fate {
    const known = remember(this.summaries, name, () => new Map<string, Fate>());
    const steps = holder.container?.map((step) => (step === 'element' ? '[]' : step.name));
    const given = [...(flags ?? [])].map(([flag, value]) => `${flag.name}=${value}`);
    const key = `${typeId(this.checker, holder.type)} ${pathText(holder.path)} ${steps} ${given}`;
    if (!known.has(key)) {
      // A recursive call does nothing that the outer one does not.
      known.set(key, {});
      const isWithin = ++this.traced <= LIMITS.tracedVariables;
      known.set(key, (isWithin && withinLimits(() => this.checker.nested(compute))) || UNKNOWN);
    }
    return known.get(key) ?? UNKNOWN;
  }

  private indirection(expr: Unary, holder: NilHolder): Fate {
    if (holder.path.length === 0)
      return expr.operator === '*' && isEvaluated(this.checker, expr)
        ? { panic: { use: expr, calls: [] } }
        : UNKNOWN;
    if (isInterface(this.checker, typeOf(this.checker, expr.operand))) return this.value(expr, holder);
    const type = expr.operator === '&' ? pointerTo(holder.type) : dereference(holder.type);
    return this.value(expr, { ...holder, type });
  }

  private selection(selector: Selector, holder: NilHolder): Fate {
    const { checker } = this;
    const lookup = lookupMember(checker, holder.type, selector.member.name, checker.packageOf(selector));
    if (lookup.kind !== 'found') return UNKNOWN;
    const { path, member } = lookup.selection;
    if (member.kind === 'field' && startsWith(holder.path, [...path, member]))
      return this.value(selector, { type: member.type(), path: holder.path.slice(path.length + 1) });
    const fate = this.method(holder, lookup.selection, selector);
    if (member.kind === 'field' || fate.panic?.use === selector) return fate;
    const call = callOf(selector);
    if (!call) return { sets: fate.sets };
    // The fault lies with the call on the nil field, and not within its method.
    if (fate.panic && startsWith(path, holder.path)) return { panic: { use: selector, calls: [] } };
    return this.called(call, fate);
  }

  private argument(call: Call, argument: Expr, holder: NilHolder): Fate {
    const { checker } = this;
    if (isType(checker, call.callee))
      return isInterface(checker, typeOf(checker, call)) ? this.value(call, holder) : UNKNOWN;
    if (builtinOf(checker, call)) return this.stored(argument, holder);
    const index = call.args.indexOf(argument);
    const callee = calleeOfCall(checker, call).func;
    const parameter = callee && parameterAt(callee, index);
    const wanted = destinationOf(checker, argument, index).type;
    const isForeign = !parameter || checker.packageOf(parameter).origin !== 'workspace';
    if (isForeign && wanted && methodsOfInterface(checker, wanted)?.length === 0)
      return this.reflected(call, holder);
    if (!callee || !parameter) return this.escape(argument, holder);
    return this.called(call, this.parameter(callee, parameter, holder, call));
  }

  /** The value is handed as `any` to a library, which can reach it only by reflection. */
  private reflected(call: Call, holder: NilHolder): Fate {
    const { checker } = this;
    const field = holder.path.at(-1);
    const signature = typeOf(checker, call.callee);
    const prints =
      signature.kind === 'signature' && signature.variadic && call.args.length >= signature.params.length;
    if (prints || READ_ONLY_PACKAGES.has(calledPackage(checker, call))) return {};
    const isLent = isShared(checker, holder);
    if (!field || !isExported(field.name) || !isLent) return { sets: this.hasSetters, isLent };
    // The project's own reflection may allocate whatever the input is.
    const isOwn = ['reflect', checker.packageOf(call).importPath].includes(calledPackage(checker, call));
    if (field.type().kind === 'pointer') return isOwn ? UNKNOWN : { decoder: call };
    // No decoder can make an interface's value, but a tag may ask for one to be injected.
    return { sets: this.hasSetters || field.declaration.tag !== undefined, isLent };
  }

  /** The fate within a callee, as its caller sees it. */
  private called(call: Call, fate: Fate): Fate {
    const { panic, escapes = [] } = fate;
    const inner: Fate = {
      ...fate,
      panic: panic && { ...panic, calls: [call, ...panic.calls] },
      escapes: escapes
        .filter(({ result }) => result === undefined)
        .map((each) => ({ ...each, calls: [call, ...each.calls] })),
      isDelayed: call.parent?.kind === 'goOrDefer',
    };
    const returned = escapes.find(({ result, holder }) => result !== undefined && holder.path.length > 0);
    if (!returned || call.parent?.kind === 'exprStmt') return inner;
    const later = fateOfCopy(
      this.checker,
      returned.holder,
      this.value(call, returned.holder, returned.result),
    );
    // The callee may set the field on another path than the one that returns the value.
    return joinFates([inner, fate.sets ? {} : later]);
  }

  private assignment(expr: Expr, holder: NilHolder, result: number): Fate {
    const target = isAssignmentTarget(expr) ? undefined : assignedTo(expr, result);
    if (!target) return UNKNOWN;
    if (holder.path.length === 0) return { inspects: true };
    if (target.kind !== 'ident') return this.stored(expr, holder, typeOf(this.checker, target));

    const fate = fateOfCopy(this.checker, holder, this.variable(target, holder));
    return { ...fate, isDelayed: isShared(this.checker, holder) };
  }

  /** A struct literal that gets the value has the nil too, one field deeper. */
  private element(expr: Expr, holder: NilHolder): Fate {
    const { checker } = this;
    const stored = this.stored(expr, holder);
    const literal = enclosing(expr, 'compositeLit');
    const struct = literal && underlying(checker, literalBase(checker, literal));
    const field =
      literal && struct?.kind === 'struct'
        ? struct.fields.find((each) => elementFor(literal, each) === expr)
        : undefined;
    if (
      !literal ||
      !field?.embedded ||
      holder.path.length === 0 ||
      holder.container ||
      holder.path.some((each) => isSameMember(each, field)) ||
      isInterface(checker, field.type())
    )
      return stored;
    const outer = this.value(literal, { type: typeOf(checker, literal), path: [field, ...holder.path] });
    // Whoever gets the outer value may replace the field, so only a use counts, and a way back to the callers.
    const escapes = outer.escapes?.filter(({ result, within }) => result !== undefined && !within);
    return joinFates([stored, { ...outer, escapes }]);
  }

  private assertion(assertion: TypeAssertion, holder: NilHolder): Fate {
    if (holder.path.length === 0) return { inspects: true };
    if (!matchesType(this.checker, holder.type, resolveType(this.checker, assertion.type))) return {};
    // What follows may be meant for the other types alone.
    return { ...this.value(assertion, holder), inspects: true };
  }

  private typeSwitch({ binding, clauses, operand }: TypeSwitch, holder: NilHolder): Fate {
    const { checker } = this;
    const matches = (written: Expr): boolean =>
      isType(checker, written) && matchesType(checker, holder.type, resolveType(checker, written));
    const clause =
      clauses.find(({ cases }) => cases.some(matches)) ?? clauses.find(({ cases }) => cases.length === 0);
    const func = functionAround(operand);
    const flow = func && flowOf(checker, func);
    const name = rootNameOf(operand);
    const starts = name && flow?.cfgNodeOf.get(name)?.next;
    if (!binding || !clause || !flow || !starts || holder.path.length === 0) return { inspects: true };
    const fate = this.summary(binding, holder, () =>
      this.trace({ variable: binding, holder, flow, starts, clause }),
    );
    return { ...fateOfCopy(checker, holder, fate), inspects: true };
  }

  private returned(statement: Return, site: Expr, holder: NilHolder, result: number): Escape {
    const index = statement.results.indexOf(site) + result;
    const func = functionAround(statement);
    const wanted = func && buildSignature(this.checker, func.type).results[index]?.type();
    return { site, holder, within: this.interfaceOf(site, wanted), calls: [], result: index };
  }

  private escape(
    site: Expr,
    holder: NilHolder,
    wanted: Type | undefined = wantedType(this.checker, site),
  ): Fate {
    if (holder.path.length === 0) return { inspects: true };
    // Whoever gets a container may replace what is in it.
    if (holder.container) return UNKNOWN;
    const isLent = isShared(this.checker, holder);
    return {
      escapes: [{ site, holder, within: this.interfaceOf(site, wanted), calls: [] }],
      sets: this.hasSetters && isLent,
      isLent,
    };
  }

  private interfaceOf(site: Expr, wanted: Type | undefined): Type | undefined {
    return [wanted, typeOf(this.checker, site)].find(
      (type) => type && methodsOfInterface(this.checker, type)?.length,
    );
  }
}

/** Whether a closure, a pointer or a method value from before this assignment can still reach the variable. */
function isExposedBefore(checker: Checker, flow: FunctionFlow, variable: Ident, write: Ident): boolean {
  const exposes = ({ name }: VariableUse): boolean => {
    const chain = chainFrom(checker, name);
    if (!chain || functionAround(name) !== flow.func || isAddressTaken(chain.expr)) return true;
    return chain.steps.at(-1)?.kind === 'method' && consumerOf(chain.expr)?.kind !== 'call';
  };
  return (
    write !== variable &&
    flow.mentionsOf(variable).some((use) => use.name.start < write.start && exposes(use))
  );
}

/** A named result leaves the function without being mentioned. */
function bareReturns(func: FuncDecl | FuncLit, variable: Ident, site: Ident, holder: NilHolder): Escape[] {
  const result = namesIn(func.type.results).indexOf(variable);
  const isReturned =
    result >= 0 && func.body && returnsOf(func.body).some(({ results }) => results.length === 0);
  return isReturned ? [{ site, holder, within: undefined, calls: [], result }] : [];
}
