// What the project puts into an embedded interface.

import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { entityOf } from '../../semantics/names';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { enclosing, unparen, walk } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { isInTest } from '../in-test';
import { referencesTo } from '../index/references';
import { isVariable } from '../overrides/method-bodies';
import type { DeclaredStruct } from '../struct-types';

/** How many variables and calls are followed back from the field. */
const MOST_STEPS = 3;

/** The expressions that are stored in a field outside tests, by a literal or an assignment. */
export async function valuesStoredIn(
  context: FileContext,
  { syntax, struct }: DeclaredStruct,
  field: Field,
): Promise<NodeContext<Expr>[]> {
  const stored: NodeContext<Expr>[] = [];
  const add = (at: FileContext, node: Expr | undefined): void => {
    if (node && !isInTest(node)) stored.push({ ...at, node });
  };
  for (const at of await referencesTo(context, field.identifier)) {
    const { parent } = at.node;
    const statement = parent?.kind === 'selector' ? parent.parent : undefined;
    if (parent?.kind === 'keyValue') add(at, parent.value);
    else if (parent?.kind === 'selector' && statement?.kind === 'assign' && statement.left.includes(parent))
      add(at, statement.right[statement.left.indexOf(parent)] ?? statement.right[0]);
  }
  const written =
    syntax.kind === 'typeSpec' ? await referencesTo(context, syntax) : [{ ...context, node: syntax }];
  for (const at of written) {
    const literal = enclosing(at.node, 'compositeLit');
    if (
      !literal?.type ||
      !encloses(literal.type, at.node) ||
      literal.elements.length !== struct.fields.length
    )
      continue;
    const element = literal.elements[field.index];
    if (element?.kind !== 'keyValue') add(at, element);
  }
  return stored;
}

/** The types that a value may have, or nothing where one of them is not in sight. */
export function dynamicTypesOf(checker: Checker, expression: Expr, steps = 0): Type[] | undefined {
  const expr = unparen(expression);
  if (isNil(checker, expr)) return [];
  const whole = typeOf(checker, expr);
  const type = whole.kind === 'tuple' ? whole.items[0]?.type() : whole;
  const kind = type && underlying(checker, type).kind;
  if (!type || kind === 'unknown' || kind === 'typeParam') return undefined;
  if (kind !== 'interface') return [type];
  const sources = steps < MOST_STEPS ? sourcesOf(checker, expr) : undefined;
  const types = sources?.map((source) => dynamicTypesOf(checker, source, steps + 1));
  return types?.every((each) => each !== undefined) ? types.flat() : undefined;
}

/** What a function returns first, or what is assigned to a local variable. */
function sourcesOf(checker: Checker, expr: Expr): Expr[] | undefined {
  const func = expr.kind === 'call' ? calledFunction(checker, expr) : undefined;
  const entity = expr.kind === 'ident' ? entityOf(checker, expr) : undefined;
  const variable = entity?.kind === 'variable' ? entity.identifier : undefined;
  const isLocal = variable?.parent?.kind === 'assign' || variable?.parent?.kind === 'valueSpec';
  const body = func ? func.body : variable && isLocal ? enclosing(variable, 'block') : undefined;
  if (!body) return undefined;
  const sources: (Expr | undefined)[] = [];
  walk(body, (node) => {
    if (func && node.kind === 'return') sources.push(node.results[0]);
    if (node.kind === 'assign' || node.kind === 'valueSpec') {
      const [targets, values] = node.kind === 'assign' ? [node.left, node.right] : [node.names, node.values];
      const index = targets.findIndex((target) => isVariable(checker, target, variable));
      if (index >= 0 && values.length > 0) sources.push(values[index]);
    }
    return !func || node.kind !== 'funcLit';
  });
  return sources.length > 0 && sources.every((source) => source !== undefined) ? sources : undefined;
}
