import type { Checker } from '../../semantics/checker';
import { selectorAccess } from '../../semantics/expressions/selections';
import { entityOf } from '../../semantics/names';
import type { SymbolId } from '../../semantics/symbol-id';
import { memberSymbolId, symbolIdOf } from '../../semantics/symbol-id';
import type { Method, Type } from '../../semantics/types/types';
import type { Call, Expr, FuncDecl, FuncLit } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { initializerOf } from '../flow/variables';

export interface CallTarget {
  /** Of the function or method that the call names. A package that cannot be loaded still gives one. */
  readonly id?: SymbolId;
  /** What runs, where the call is static or goes through a variable that is initialised with a function. */
  readonly func?: FuncDecl | FuncLit;
  /** Set with `receiver` for a call through an interface. */
  readonly method?: Method;
  readonly receiver?: Type;
}

export function calleeOfCall(checker: Checker, call: Call): CallTarget {
  return targetOfValue(checker, call.callee, true);
}

function targetOfValue(checker: Checker, expression: Expr, followsVariable: boolean): CallTarget {
  const written = unparen(expression);
  const expr = written.kind === 'index' ? written.operand : written;
  if (expr.kind === 'funcLit') return { func: expr };
  const entity = entityOf(checker, expr);
  if (entity?.kind === 'function')
    return { id: symbolIdOf(checker, entity.declaration), func: entity.declaration };
  if (entity?.kind === 'variable') {
    const value = followsVariable ? initializerOf(entity.identifier) : undefined;
    return value ? targetOfValue(checker, value, false) : {};
  }
  if (expr.kind !== 'selector') return {};
  const qualifier = entityOf(checker, expr.operand);
  if (qualifier?.kind === 'package') return { id: `${qualifier.spec.path}.${expr.member.name}` as SymbolId };
  const lookup = selectorAccess(checker, expr)?.lookup;
  if (lookup?.kind !== 'found' || lookup.selection.member.kind !== 'method') return {};
  const { member, holder } = lookup.selection;
  const id = memberSymbolId(checker, member);
  return member.declaration?.kind === 'funcDecl'
    ? { id, func: member.declaration }
    : { id, method: member, receiver: holder };
}
