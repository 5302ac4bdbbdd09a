// Witnesses that a method of a struct type can run: a call, or a conversion to an interface that has it.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { destinationOf, indexAmongSiblings } from '../../semantics/expressions/destinations';
import { typeOf } from '../../semantics/expressions/expressions';
import { perChecker } from '../../semantics/per-checker';
import { buildSignature, isType, resolveType } from '../../semantics/types/type-expressions';
import { typeText } from '../../semantics/types/type-text';
import type { Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { usesOfType } from '../facts/value-uses';
import { isInTest } from '../in-test';
import type { WordPrefilter } from '../index/identifiers';
import { referencesTo } from '../index/references';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';
import { methodsOfInterface } from './method-sets';

export interface MethodUse {
  readonly kind: 'call' | 'conversion';
  /** The selector, or the expression that is converted. */
  readonly at: NodeContext;
  /** The methods that it can run. */
  readonly names: readonly string[];
  /** For a conversion, the interface as a message names it. */
  readonly target: string;
}

/** The calls and conversions whose operand is statically of the type. Those outside tests come first. */
export function methodUsesOf(context: FileContext, subject: DeclaredStruct): Promise<readonly MethodUse[]> {
  return remember(known(context.checker), subject.syntax, () => findMethodUses(context, subject));
}

const known: (checker: Checker) => WeakMap<StructDeclaration, Promise<MethodUse[]>> = perChecker(
  () => new WeakMap(),
);

async function findMethodUses(context: FileContext, subject: DeclaredStruct): Promise<MethodUse[]> {
  const { uses } = await usesOfType(context, subject.syntax, { stopAt: () => true, inTests: true });
  const found: MethodUse[] = [];
  for (const use of uses) {
    if (use.nested || (use.kind !== 'methodCall' && use.kind !== 'conversion')) continue;
    await context.analysis.pacer.yield();
    const at = context.analysis.resolve(use.kind === 'methodCall' ? use.site : use.operand);
    if (!at) continue;
    if (use.kind === 'methodCall') found.push({ kind: 'call', at, names: [use.name], target: '' });
    else found.push(...conversionAt(at));
  }
  found.push(...(await blankConversions(context, subject)));
  return [...found.filter(({ at }) => !isInTest(at.node)), ...found.filter(({ at }) => isInTest(at.node))];
}

function conversionAt(at: NodeContext): MethodUse[] {
  const type = withinLimits(() => conversionTarget(at));
  const methods = type && methodsOfInterface(at.checker, type);
  if (!type || !methods) return [];
  const target = typeText(type, at.checker.packageOf(at.node));
  return [{ kind: 'conversion', at, names: methods.map(({ name }) => name), target }];
}

/** The interface that an expression is put into. For a call with several results, the first such. */
export function conversionTarget({ checker, node }: NodeContext): Type | undefined {
  const { parent } = node;
  const expr = node as Expr;
  if (parent?.kind === 'call' && isType(checker, parent.callee)) return resolveType(checker, parent.callee);
  if (typeOf(checker, expr).kind !== 'tuple')
    return destinationOf(checker, expr, indexAmongSiblings(node)).type;
  const func = enclosing(node, 'funcDecl', 'funcLit');
  const targets =
    parent?.kind === 'assign'
      ? parent.left.map((each) => typeOf(checker, each))
      : (func ? buildSignature(checker, func.type).results : []).map((result) => result.type());
  return targets.find((type) => methodsOfInterface(checker, type));
}

/** `var _ I = (*T)(nil)` moves no value, but says what the type is for. */
async function blankConversions(context: FileContext, { syntax }: DeclaredStruct): Promise<MethodUse[]> {
  const references =
    syntax.kind === 'typeSpec'
      ? await referencesTo(context, syntax, { prefilter: mayBeInBlankVariable })
      : [];
  return references.flatMap((reference) => {
    const spec = enclosing(reference.node, 'valueSpec');
    const value = spec?.type && spec.names[0]?.name === '_' ? spec.values[0] : undefined;
    return value && encloses(value, reference.node) ? conversionAt({ ...reference, node: value }) : [];
  });
}

/** `w.Embedded.M()` is no use of the wrapper, and a wrapper's own methods know what they call. */
export function isWithinMethodOf({ checker, node }: NodeContext, { name }: DeclaredStruct): boolean {
  const receiver = enclosing(node, 'funcDecl')?.receiver;
  const type = receiver && dereference(resolveType(checker, receiver.type));
  return type?.kind === 'named' && type.symbol.name === name;
}

/** In characters: from the `_` to the type's name in the value. */
const BLANK_VARIABLE_LENGTH = 300;
const BLANK_VARIABLE = /\b_[ \t]+[\w(]/;

/** `_ Name` is rare in a function, whose body would have to be parsed. */
const mayBeInBlankVariable: WordPrefilter = ({ file }, { start }, word): boolean =>
  BLANK_VARIABLE.test(file.text.slice(Math.max(start, word.start - BLANK_VARIABLE_LENGTH), word.start));
