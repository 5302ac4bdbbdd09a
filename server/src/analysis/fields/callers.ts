// The calls of a function, outside tests.

import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { isExported } from '../../semantics/types/types';
import type { Call, FuncDecl, FuncLit, Ident } from '../../syntax/ast';
import type { FileContext } from '../analysis';
import { flowOf } from '../flow/function-flow';
import { assignedTo, consumerOf, functionAround, parameterAt } from '../flow/variables';
import { isInTest } from '../in-test';
import { declarationOf, OUTSIDE_TESTS, referencesTo } from '../index/references';

export interface Calls {
  readonly calls: readonly Call[];
  /** False where the function may be called in other ways: through an interface, as a value, or by another module. */
  readonly isComplete: boolean;
}

/** A closure is followed to the field or the parameter that it is given to, as a factory is. */
export async function callsOf(context: FileContext, func: FuncDecl | FuncLit): Promise<Calls> {
  const { checker } = context;
  const consumer = func.kind === 'funcLit' ? consumerOf(func) : undefined;
  if (consumer?.kind === 'call' && encloses(consumer.callee, func))
    return { calls: [consumer], isComplete: true };
  const target = func.kind === 'funcDecl' ? func : nameHolding(checker, func);
  if (!target) return { calls: [], isComplete: false };
  const names = (await usesOf(context, target)).filter((name) => !isInTest(name));
  const calls = names.flatMap((name) => {
    const callee = name.parent?.kind === 'selector' && name.parent.member === name ? name.parent : name;
    const call = consumerOf(callee.parent?.kind === 'index' ? callee.parent : callee);
    return call?.kind === 'call' && encloses(call.callee, callee) ? [call] : [];
  });
  const isPrivate = func.kind === 'funcDecl' && !isExported(func.name.name);
  return { calls, isComplete: isPrivate && calls.length === names.length };
}

async function usesOf(context: FileContext, target: FuncDecl | Ident): Promise<Ident[]> {
  const owner =
    target.kind === 'ident' && target.parent?.kind === 'param' ? functionAround(target) : undefined;
  if (owner && target.kind === 'ident')
    return (
      flowOf(context.checker, owner)
        ?.mentionsOf(target)
        .map(({ name }) => name) ?? []
    );
  const references = await referencesTo(context, target, OUTSIDE_TESTS);
  // The types of another build mean nothing to this checker.
  return references.filter(({ checker }) => checker === context.checker).map(({ node }) => node);
}

function nameHolding(checker: Checker, closure: FuncLit): Ident | undefined {
  const { parent } = closure;
  if (parent?.kind === 'keyValue')
    return parent.key.kind === 'ident' ? declarationOf(checker, parent.key) : undefined;
  if (parent?.kind === 'call') {
    const callee = calledFunction(checker, parent);
    return callee && parameterAt(callee, parent.args.indexOf(closure));
  }
  const target = assignedTo(closure);
  const name = target?.kind === 'selector' ? target.member : target;
  return name?.kind === 'ident' ? declarationOf(checker, name) : undefined;
}
