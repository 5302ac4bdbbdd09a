// The places outside tests that make a value of a struct type.

import { withinLimits } from '../../base/limits';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { isNil } from '../../semantics/expressions/variables';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Field, Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Call, CompositeLit, Expr, Node, TypeSpec } from '../../syntax/ast';
import { rootOf, walk } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import type { WordPrefilter } from '../index/identifiers';
import { identifiersIn } from '../index/identifiers';
import type { Referable } from '../index/references';
import { eachReferenceTo } from '../index/references';
import type { Site } from '../site';
import { isEverAssigned } from './field-uses';

export interface Constructions {
  readonly literals: NodeContext<CompositeLit>[];
  /** Conversions, which bring the fields of another type's value. */
  readonly conversions: Call[];
}

export async function constructionsOf(context: FileContext, spec: TypeSpec): Promise<Constructions> {
  const all = (await declarationsUsing(context, [spec])).map((each) => constructionsIn(each, spec));
  return {
    literals: all.flatMap(({ literals }) => literals),
    conversions: all.flatMap(({ conversions }) => conversions),
  };
}

function constructionsIn({ context, declaration }: UsingDeclaration, spec: TypeSpec): Constructions {
  const { checker } = context;
  const found: Constructions = { literals: [], conversions: [] };
  const isOurs = (type: Type): boolean => isDeclaredBy(dereference(type), spec);
  withinLimits(() =>
    walk(declaration, (node) => {
      if (node.kind === 'compositeLit' && isOurs(literalBase(checker, node)))
        found.literals.push({ ...context, node });
      if (node.kind === 'call' && isType(checker, node.callee) && isOurs(resolveType(checker, node.callee)))
        if (!node.args.some((argument) => isNil(checker, argument))) found.conversions.push(node);
    }),
  );
  return found;
}

export interface UsingDeclaration {
  readonly context: FileContext;
  readonly declaration: Node;
}

/** The top-level declarations outside tests that name one of the targets. */
export async function declarationsUsing(
  context: FileContext,
  targets: readonly Referable[],
  prefilter?: WordPrefilter,
): Promise<UsingDeclaration[]> {
  const found: UsingDeclaration[] = [];
  for await (const each of eachDeclarationUsing(context, targets, prefilter)) found.push(each);
  return found;
}

/** The same for a caller that may have seen enough early. */
export async function* eachDeclarationUsing(
  context: FileContext,
  targets: readonly Referable[],
  prefilter?: WordPrefilter,
): AsyncGenerator<UsingDeclaration> {
  const seen = new Set<Node>();
  for (const target of targets) {
    for await (const each of eachReferenceTo(context, target, { skipsTests: true, prefilter })) {
      const declaration = rootOf(each.node).content;
      if (seen.size < seen.add(declaration).size) yield { context: each, declaration };
    }
  }
}

/** Whether a type is the declared one, or an instance of it. */
export function isDeclaredBy(type: Type, spec: TypeSpec): boolean {
  return type.kind === 'named' && type.symbol.spec === spec;
}

/** The value that a literal gives one of its struct's own fields. */
export function elementFor(literal: CompositeLit, field: Field): Expr | undefined {
  const positional = literal.elements[field.index];
  return positional && positional.kind !== 'keyValue' ? positional : elementKeyed(literal, field.name);
}

export function elementKeyed({ elements }: CompositeLit, name: string): Expr | undefined {
  return elements
    .filter((each) => each.kind === 'keyValue')
    .find(({ key }) => key.kind === 'ident' && key.name === name)?.value;
}

/** Whether no code outside tests gives the struct's own field a value. */
export async function isNeverSet(context: FileContext, spec: TypeSpec, field: Field): Promise<boolean> {
  const sets = ({ literals, conversions }: Constructions): boolean =>
    conversions.length > 0 ||
    literals.some(({ checker, node }) => {
      const value = elementFor(node, field);
      return value !== undefined && !isNil(checker, value);
    });
  // Most fields are set by a literal beside their type, which spares the search of the project.
  const nearby = new Set((await identifiersIn(context, spec.name.name, mayMakeValue)).map(rootOf));
  for (const declaration of nearby) if (sets(constructionsIn({ context, declaration }, spec))) return false;
  return !(await isEverAssigned(context, field)) && !sets(await constructionsOf(context, spec));
}

/** `T{` and `T[int]{`. */
const mayMakeValue: WordPrefilter = ({ file }, _, { end }): boolean =>
  file.text[end] === '{' || file.text[end] === '[';

/** The expression at a site, where it belongs to the asking build. */
export function expressionAt({ analysis, checker }: FileContext, site: Site): Expr | undefined {
  const found = analysis.resolve(site);
  // Facts give the sites of operands and origins, which are expressions.
  return found?.checker === checker ? (found.node as Expr) : undefined;
}
