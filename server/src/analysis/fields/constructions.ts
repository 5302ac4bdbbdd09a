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
import { isInTest } from '../in-test';
import type { Referable } from '../index/references';
import { declarationOf, identifiersIn, referencesTo } from '../index/references';
import type { Site } from '../site';
import { fieldUsesOf } from './field-uses';

export interface Constructions {
  readonly literals: NodeContext<CompositeLit>[];
  /** Conversions, which bring the fields of another type's value. */
  readonly conversions: Call[];
}

export async function constructionsOf(context: FileContext, spec: TypeSpec): Promise<Constructions> {
  const found: Constructions = { literals: [], conversions: [] };
  for (const { context: each, declaration } of await declarationsUsing(context, spec)) {
    const { checker } = each;
    const isOurs = (type: Type): boolean => isDeclaredBy(dereference(type), spec);
    withinLimits(() =>
      walk(declaration, (node) => {
        if (node.kind === 'compositeLit' && isOurs(literalBase(checker, node)))
          found.literals.push({ ...each, node });
        if (node.kind === 'call' && isType(checker, node.callee) && isOurs(resolveType(checker, node.callee)))
          if (!node.args.some((argument) => isNil(checker, argument))) found.conversions.push(node);
      }),
    );
  }
  return found;
}

export interface UsingDeclaration {
  readonly context: FileContext;
  readonly declaration: Node;
}

/** The top-level declarations outside tests that name one of the targets. */
export async function declarationsUsing(
  context: FileContext,
  ...targets: Referable[]
): Promise<UsingDeclaration[]> {
  const found = new Map<Node, UsingDeclaration>();
  for (const target of targets) {
    for (const each of await referencesTo(context, target)) {
      const declaration = rootOf(each.node).content;
      if (!isInTest(declaration)) found.set(declaration, { context: each, declaration });
    }
  }
  return [...found.values()];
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
  if (await isKeyInFile(context, field)) return false;
  const { initializations, setters } = await fieldUsesOf(context, field);
  if (initializations.length + setters.length > 0) return false;
  const { literals, conversions } = await constructionsOf(context, spec);
  const sets = ({ checker, node }: NodeContext<CompositeLit>): boolean => {
    const value = elementFor(node, field);
    return value !== undefined && !isNil(checker, value);
  };
  return conversions.length === 0 && !literals.some(sets);
}

/** Most fields are set beside their type, which spares the search of the project. */
async function isKeyInFile(context: FileContext, field: Field): Promise<boolean> {
  const { checker } = context;
  return (await identifiersIn(context, field.name)).some(
    (name) =>
      name.parent?.kind === 'keyValue' &&
      name.parent.key === name &&
      !isNil(checker, name.parent.value) &&
      withinLimits(() => declarationOf(checker, name)) === field.identifier,
  );
}

/** The expression at a site, where it belongs to the asking build. */
export function expressionAt({ analysis, checker }: FileContext, site: Site): Expr | undefined {
  const found = analysis.resolve(site);
  // Facts give the sites of operands and origins, which are expressions.
  return found?.checker === checker ? (found.node as Expr) : undefined;
}
