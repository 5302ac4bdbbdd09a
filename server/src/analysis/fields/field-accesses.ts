// What code does with one field of a struct value, followed into the methods and functions that get the value.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { builtinOf } from '../../semantics/expressions/calls';
import { destinationOf } from '../../semantics/expressions/destinations';
import { typeOf } from '../../semantics/expressions/expressions';
import { keyAccess } from '../../semantics/expressions/selections';
import { isNil, typeOfVariable } from '../../semantics/expressions/variables';
import { pathText } from '../../semantics/members/member-text';
import { startsWith } from '../../semantics/members/paths';
import { isType } from '../../semantics/types/type-expressions';
import type { Field, Member } from '../../semantics/types/types';
import type { Expr, Ident, Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { isInterface } from '../dynamic-types';
import { chainFrom } from '../flow/chains';
import { flowOf } from '../flow/function-flow';
import { isHeldByValue } from '../flow/nil-values';
import {
  comparedWithNil,
  consumerOf,
  functionAround,
  initializerOf,
  isAddressTaken,
  isAssignmentTarget,
  parameterAt,
  returnsOf,
  variableOf,
} from '../flow/variables';
import type { DeclaredMethod } from '../overrides/method-sets';
import { isDeclared, methodsOfInterface } from '../overrides/method-sets';
import { elementFor } from './constructions';

export interface FieldAccess {
  /**
   * `address` may write and read. `replacement` assigns a struct that holds the field, `copy` hands
   * one on, and `reflection` hands a pointer to one on as `any`.
   */
  readonly kind: 'read' | 'write' | 'address' | 'replacement' | 'copy' | 'reflection';
  readonly expr: Expr;
  /** The fields that it selects within the field. */
  readonly beyond: readonly Field[];
  /** For a replacement or a copy, the path from that struct to the field. */
  readonly rest: readonly Field[];
}

/** Calls within calls that a value is followed into. */
const CALL_DEPTH = 4;

export class FieldAccesses {
  private readonly summaries: Map<Ident, Map<string, FieldAccess[]>> = new Map();
  private depth = 0;

  constructor(private readonly checker: Checker) {}

  /** Through a parameter, a receiver or a local variable, in whichever order they run. */
  throughVariable(variable: Ident, path: readonly Field[]): FieldAccess[] {
    const known = remember(this.summaries, variable, () => new Map<string, FieldAccess[]>());
    const key = pathText(path);
    if (!known.has(key)) {
      known.set(key, []);
      this.depth++;
      const func = this.depth <= CALL_DEPTH ? functionAround(variable) : undefined;
      const found = withinLimits(() =>
        (func && flowOf(this.checker, func))
          ?.mentionsOf(variable)
          .flatMap(({ name }) => (name === variable ? [] : this.from(name, path))),
      );
      this.depth--;
      known.set(
        key,
        found ? [...new Set(found)] : [{ kind: 'reflection', expr: variable, beyond: [], rest: path }],
      );
    }
    return known.get(key) ?? [];
  }

  /** Through the selectors that follow an expression. */
  from(start: Expr, path: readonly Field[]): FieldAccess[] {
    const chain = chainFrom(this.checker, start);
    return chain ? this.along(chain.expr, chain.steps, path) : [];
  }

  /** Through an expression that has taken these steps from the struct. */
  along(expr: Expr, steps: readonly Member[], path: readonly Field[]): FieldAccess[] {
    const fields = steps.filter((step) => step.kind === 'field');
    if (!startsWith(fields, path) && !startsWith(path, fields)) return [];
    const [beyond, rest] = [fields.slice(path.length), path.slice(fields.length)];
    const access = (kind: FieldAccess['kind']): FieldAccess[] => [{ kind, expr, beyond, rest }];
    const last = steps.at(-1);
    if (last?.kind === 'method') {
      const isWithin = rest.length > 0 || (beyond.length === 0 && (path.at(-1)?.embedded ?? true));
      if (isWithin && isDeclared(last)) return this.inMethod(last, rest);
      return access(last.pointerReceiver && fields.at(-1)?.type().kind !== 'pointer' ? 'address' : 'read');
    }
    if (isAssignmentTarget(expr)) {
      const assignment = consumerOf(expr);
      if (rest.length > 0) return access('replacement');
      return assignment?.kind === 'assign' && assignment.operator !== '='
        ? [...access('write'), ...access('read')]
        : access('write');
    }
    if (rest.length === 0) return access(isAddressTaken(expr) ? 'address' : 'read');
    return comparedWithNil(this.checker, consumerOf(expr))
      ? []
      : (this.inCallee(expr, rest) ?? access('copy'));
  }

  inMethod({ declaration, pointerReceiver }: DeclaredMethod, path: readonly Field[]): FieldAccess[] {
    const [receiver] = declaration.receiver?.names ?? [];
    return receiver ? this.throughCopy(receiver, path, pointerReceiver) : [];
  }

  private inCallee(value: Expr, path: readonly Field[]): FieldAccess[] | undefined {
    const { checker } = this;
    const outer = consumerOf(value);
    const argument = outer?.kind === 'unary' ? outer : value;
    const call = consumerOf(argument);
    if (call?.kind !== 'call') return undefined;
    const index = call.args.findIndex((each) => encloses(each, argument));
    const callee = calledFunction(checker, call);
    const parameter = callee && parameterAt(callee, index);
    const isPointer = typeOf(checker, argument).kind === 'pointer';
    if (parameter && !isInterface(checker, typeOfVariable(checker, parameter, undefined)))
      return this.throughCopy(parameter, path, isPointer);
    const wanted = destinationOf(checker, argument, index).type;
    const isAny = wanted && methodsOfInterface(checker, wanted)?.length === 0;
    return isPointer && isAny ? [{ kind: 'reflection', expr: argument, beyond: [], rest: path }] : undefined;
  }

  /** What is written to a copy of the struct does not reach the original. */
  private throughCopy(variable: Ident, path: readonly Field[], isPointer: boolean): FieldAccess[] {
    const accesses = this.throughVariable(variable, path);
    if (isPointer || !isHeldByValue(this.checker, path))
      return accesses.filter(({ expr }) => expr.kind !== 'ident' || !isAssignmentTarget(expr));
    return accesses.filter(
      ({ kind, beyond }) =>
        kind === 'read' || kind === 'copy' || (beyond.length > 0 && path.at(-1)?.type().kind === 'pointer'),
    );
  }

  /** Whether a struct value may have something in the field. */
  mayFill(expression: Expr, path: readonly Field[], depth = CALL_DEPTH): boolean {
    const { checker } = this;
    const expr = unparen(expression);
    const [field, ...rest] = path;
    if (isNil(checker, expr)) return false;
    if (!field || depth === 0) return true;
    if (expr.kind === 'unary') return this.mayFill(expr.operand, path, depth);
    if (expr.kind === 'compositeLit') {
      const element = elementFor(expr, field);
      return element
        ? this.mayFill(element, rest, depth)
        : expr.elements.some((each) => hasPromotedKey(checker, each, path));
    }
    if (expr.kind === 'call') {
      if (builtinOf(checker, expr) === 'new') return expr.args.some((each) => !isType(checker, each));
      const body = withinLimits(() => calledFunction(checker, expr)?.body);
      return (
        !body ||
        returnsOf(body).some(({ results: [first] }) => !first || this.mayFill(first, path, depth - 1))
      );
    }
    const variable = expr.kind === 'ident' ? variableOf(checker, expr) : undefined;
    const value = variable && functionAround(variable) && initializerOf(variable);
    if (!value) return true;
    return (
      this.mayFill(value, path, depth - 1) ||
      this.throughVariable(variable, path).some(({ kind }) => kind !== 'read' && kind !== 'copy')
    );
  }
}

/** Whether an element's key names a promoted field on the path, and not a nearer one of the same name. */
function hasPromotedKey(checker: Checker, element: Node, path: readonly Field[]): boolean {
  const lookup = element.kind === 'keyValue' ? keyAccess(checker, element)?.lookup : undefined;
  if (lookup?.kind !== 'found') return lookup !== undefined;
  const steps = [...lookup.selection.path, lookup.selection.member];
  return startsWith(path, steps) || startsWith(steps, path);
}
