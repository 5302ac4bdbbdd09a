// How a message names the place of a witness.

import type { FileContext, NodeContext } from '../analysis/analysis';
import type { MethodUse } from '../analysis/overrides/method-uses';
import { placeOf } from '../syntax/place';
import { rootOf } from '../syntax/walk';
import type { Related } from './rule';

/** The function around a node, with its package where that is not the finding's. */
export function functionText(context: FileContext, { checker, node }: NodeContext): string {
  const { declaration } = rootOf(node);
  const pkg = checker.packageOf(node);
  const isOwn = pkg.identity === context.checker.program.packageOf(context.file).identity;
  return [isOwn ? '' : pkg.name, declaration.receiver, declaration.names[0]].filter(Boolean).join('.');
}

export function relatedUse({ kind, at, names, target }: MethodUse, typeName: string): Related {
  const message = kind === 'call' ? `${names[0]} is called here` : `${typeName} is used as ${target} here`;
  return { place: placeOf(at.node), message };
}
