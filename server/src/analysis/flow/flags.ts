// The parameters that a call sets to true or false, which decide the branches that it can take.

import type { Checker } from '../../semantics/checker';
import { entityOf } from '../../semantics/names';
import type { Call, FuncDecl, FuncLit, Ident } from '../../syntax/ast';
import type { CfgNode } from './cfg';
import type { FunctionFlow } from './function-flow';
import { isAddressTaken, isAssigned, parameterAt, variableOf } from './variables';

export type Flags = ReadonlyMap<Ident, boolean>;

export function flagsPassed(checker: Checker, call: Call | undefined, func: FuncDecl | FuncLit): Flags {
  const flags = new Map<Ident, boolean>();
  for (const [index, argument] of call?.args.entries() ?? []) {
    if (argument.kind !== 'ident' || (argument.name !== 'true' && argument.name !== 'false')) continue;
    const parameter = parameterAt(func, index);
    if (parameter && entityOf(checker, argument)?.kind === 'predeclared')
      flags.set(parameter, argument.name === 'true');
  }
  return flags;
}

/** The index in `next` of the branch that a condition takes, where it is a flag that the function leaves as it is. */
export function edgeByFlag(
  checker: Checker,
  flow: FunctionFlow,
  { isCondition, reads: [condition] }: CfgNode,
  flags: Flags,
): number | undefined {
  const variable = isCondition && condition?.kind === 'ident' ? variableOf(checker, condition) : undefined;
  if (!variable || !flags.has(variable)) return undefined;
  if (flow.mentionsOf(variable).some(({ name }) => isAssigned(name) || isAddressTaken(name)))
    return undefined;
  return flags.get(variable) ? 0 : 1;
}
