// Whether the compiler surely rejects a selector or a key, given the type of the member that it now means.

import type { Checker } from '../../../semantics/checker';
import { argumentTypes, parameterType } from '../../../semantics/expressions/calls';
import { destinationOf } from '../../../semantics/expressions/destinations';
import { typeOf } from '../../../semantics/expressions/expressions';
import type { Access } from '../../../semantics/expressions/selections';
import { lookupMember } from '../../../semantics/members/lookup';
import { underlying } from '../../../semantics/types/declared-types';
import { identical, isKnown } from '../../../semantics/types/identity';
import { isType } from '../../../semantics/types/type-expressions';
import { coreType, interfaceMethods } from '../../../semantics/types/type-sets';
import type { Member, Type } from '../../../semantics/types/types';
import { isUntyped } from '../../../semantics/types/types';
import { untyped } from '../../../semantics/types/universe';
import type { Call, Expr, Node } from '../../../syntax/ast';

export function isRejected(checker: Checker, { syntax }: Access, member: Member): boolean {
  const type = member.type();
  if (syntax.kind === 'keyValue') return !mayAssign(checker, typeOf(checker, syntax.value), type);
  const { parent } = syntax;
  if (parent?.kind === 'assign' && parent.left.includes(syntax)) {
    const value =
      parent.left.length === parent.right.length ? parent.right[parent.left.indexOf(syntax)] : undefined;
    if (member.kind === 'method') return true;
    if (parent.right.length === 0) return !mayAssign(checker, untyped('int'), type);
    const isShift = parent.operator === '<<=' || parent.operator === '>>=';
    return value !== undefined && !isShift && !mayAssign(checker, typeOf(checker, value), type);
  }
  if (parent?.kind === 'unary' && parent.operator === '&') return member.kind === 'method';
  if (parent?.kind === 'call' && parent.callee === syntax) return isRejectedCall(checker, parent, type);
  return isRejectedValue(checker, syntax, type);
}

function isRejectedCall(checker: Checker, call: Call, callee: Type): boolean {
  const signature = coreType(checker, callee);
  if (signature.kind !== 'signature') return signature.kind !== 'unknown';
  const { params, results, variadic } = signature;
  const { parent } = call;
  // A method expression takes its receiver first.
  const isMethodExpression = call.callee.kind === 'selector' && isType(checker, call.callee.operand);
  const args = argumentTypes(checker, call.args).slice(isMethodExpression ? 1 : 0);
  if (args.every((each) => each.kind !== 'unknown')) {
    if (variadic ? args.length < params.length - 1 : args.length !== params.length) return true;
    const fits = (arg: Type, index: number): boolean =>
      mayAssign(checker, arg, parameterType(signature, call, index));
    if (!args.every(fits)) return true;
  }
  if (parent?.kind === 'exprStmt' || parent?.kind === 'goOrDefer') return false;
  if (parent?.kind === 'assign' && parent.right.length === 1 && parent.left.length !== results.length)
    return true;
  const [result, second] = results;
  return !result || (!second && isRejectedValue(checker, call, result.type()));
}

function isRejectedValue(checker: Checker, value: Expr, type: Type): boolean {
  const { parent } = value;
  const mayBeCondition = (): boolean => mayAssign(checker, untyped('bool'), type);
  switch (parent?.kind) {
    case 'paren':
      return isRejectedValue(checker, parent, type);
    case 'selector':
      return lookupMember(checker, type, parent.member.name, checker.packageOf(parent)).kind === 'absent';
    case 'if':
    case 'for':
      return !mayBeCondition();
    case 'unary':
      return parent.operator === '!' && !mayBeCondition();
    case 'binary':
      return (
        !parent.operators.some((operator) => operator === '<<' || operator === '>>') &&
        parent.operands.length === 2 &&
        parent.operands.some((operand) => {
          const other = operand === value ? undefined : typeOf(checker, operand);
          return other && !mayAssign(checker, other, type) && !mayAssign(checker, type, other);
        })
      );
    case 'assign':
      return parent.operator === '=' && isRejectedAt(checker, value, parent.right, type);
    case 'call':
      return isRejectedAt(checker, value, parent.args, type);
    case 'return':
      return isRejectedAt(checker, value, parent.results, type);
    case 'valueSpec':
      return isRejectedAt(checker, value, parent.values, type);
    case 'compositeLit':
      return isRejectedAt(checker, value, parent.elements, type);
    case 'keyValue':
      return isRejectedAt(checker, value, [value], type);
    case 'send':
      return isRejectedAt(checker, value, [parent.value], type);
    default:
      return false;
  }
}

function isRejectedAt(checker: Checker, value: Expr, list: readonly Node[], type: Type): boolean {
  if (!list.includes(value)) return false;
  const destination = destinationOf(checker, value, list.indexOf(value));
  return !destination.open?.length && !mayAssign(checker, type, destination.type);
}

const BASIC_CLASSES: Readonly<Record<string, string>> = { string: 'string', bool: 'bool' };

/** False only where Go surely refuses the assignment. */
function mayAssign(checker: Checker, value: Type, target: Type | undefined): boolean {
  if (!target || value.kind === 'typeParam' || target.kind === 'typeParam' || value.kind === 'tuple')
    return true;
  const [from, to] = [underlying(checker, value), underlying(checker, target)];
  if (from.kind === 'unknown' || to.kind === 'unknown') return true;
  if (isUntyped(target)) return false;
  if (to.kind === 'interface') {
    return (
      (isUntyped(value) && value.name === 'nil') ||
      [...interfaceMethods(checker, to).byName.values()].every(
        ([method]) => lookupMember(checker, value, method.name, method.package).kind !== 'absent',
      )
    );
  }
  if (isUntyped(value)) {
    if (value.name === 'nil')
      return to.kind === 'basic' ? to.name === 'unsafe.Pointer' : to.kind !== 'struct' && to.kind !== 'array';
    return to.kind === 'basic' && BASIC_CLASSES[to.name] === BASIC_CLASSES[value.name];
  }
  if (from.kind !== to.kind) return false;
  if (
    from.kind === 'chan' ||
    from.kind === 'signature' ||
    !isKnown(checker, value) ||
    !isKnown(checker, target)
  )
    return true;
  const isNamed = ({ kind }: Type): boolean => kind === 'named' || kind === 'basic';
  return isNamed(value) && isNamed(target) ? identical(checker, value, target) : identical(checker, from, to);
}
