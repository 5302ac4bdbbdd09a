// The places where the compiler checks a type against another: an interface, a constraint, or a struct of the same shape.

import type { Checker } from '../../semantics/checker';
import { builtinOf, parameterType } from '../../semantics/expressions/calls';
import { destinationOf } from '../../semantics/expressions/destinations';
import { typeOf } from '../../semantics/expressions/expressions';
import { inferInstance } from '../../semantics/expressions/inference';
import { keyAccess } from '../../semantics/expressions/selections';
import { Unifier } from '../../semantics/expressions/unifier';
import { rangeTypes } from '../../semantics/expressions/variables';
import { entityOf } from '../../semantics/names';
import { typeParamsOf, underlying } from '../../semantics/types/declared-types';
import { buildSignature, isType, resolveType } from '../../semantics/types/type-expressions';
import { constraintOf, coreType, interfaceMethods } from '../../semantics/types/type-sets';
import type { Method, Signature, Type, TypeParam } from '../../semantics/types/types';
import { ANY } from '../../semantics/types/universe';
import type { Call, Expr, Index, Node, Range } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';

export interface Conversion {
  /** Only an assignment lets the value out. The others just require the methods. */
  readonly kind: 'assignment' | 'comparison' | 'assertion' | 'constraint';
  /** The value, or the type as it is written. */
  readonly node: Expr;
  /** Which of the several results of a call it is. */
  readonly result?: number;
  readonly type: Type;
  readonly target: Type;
}

/** The conversions that a node makes of its own operands. The target is worked out only for a wanted type. */
export function conversionsAt(checker: Checker, node: Node, isWanted: (type: Type) => boolean): Conversion[] {
  const finder = new ConversionFinder(checker, isWanted);
  finder.visit(node);
  return finder.found;
}

/** The methods that a target asks for. Nothing where it is no interface. */
export function requiredMethods(checker: Checker, target: Type): Method[] | undefined {
  const inner = underlying(checker, target);
  return inner.kind === 'interface'
    ? [...interfaceMethods(checker, inner).byName.values()].map(([method]) => method)
    : undefined;
}

class ConversionFinder {
  readonly found: Conversion[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly isWanted: (type: Type) => boolean,
  ) {}

  visit(node: Node): void {
    const { checker } = this;
    switch (node.kind) {
      case 'call':
        this.call(node);
        return;
      case 'assign':
        this.assign(node.right, (index) => {
          const target = node.left[index];
          return target && !isBlank(target) ? typeOf(checker, target) : undefined;
        });
        return;
      case 'valueSpec':
        if (node.type) this.assign(node.values, () => node.type && resolveType(checker, node.type));
        return;
      case 'return':
        this.assign(node.results, (index) => {
          const func = enclosing(node, 'funcDecl', 'funcLit');
          return func && buildSignature(checker, func.type).results[index]?.type();
        });
        return;
      case 'send':
        this.operand(node.value, 0);
        return;
      case 'index':
        this.index(node);
        return;
      case 'compositeLit':
        for (const [index, element] of node.elements.entries()) {
          if (element.kind === 'keyValue' && !keyAccess(checker, element)) this.operand(element.key, index);
          this.operand(element.kind === 'keyValue' ? element.value : element, index);
        }
        return;
      case 'range':
        if (!node.defines) this.range(node);
        return;
      case 'binary':
        for (const [index, operator] of node.operators.entries())
          if (operator === '==' || operator === '!=')
            this.compare(node.operands[index], node.operands[index + 1]);
        return;
      case 'switch':
        for (const each of node.clauses.flatMap(({ cases }) => cases)) this.compare(node.tag, each);
        return;
      case 'typeAssertion':
        this.assert(node.operand, [node.type]);
        return;
      case 'typeSwitch':
        this.assert(
          node.operand,
          node.clauses.flatMap(({ cases }) => cases),
        );
        return;
    }
  }

  private add(
    kind: Conversion['kind'],
    node: Expr,
    type: Type,
    targetOf: () => Type | undefined,
    result?: number,
  ): void {
    const target = this.isWanted(type) ? targetOf() : undefined;
    if (target) this.found.push({ kind, node, type, target, ...(result !== undefined && { result }) });
  }

  private assign(values: readonly Expr[], targetAt: (index: number) => Type | undefined): void {
    for (const [index, value] of values.entries()) {
      if (value.kind === 'basicLit' || value.kind === 'funcLit' || value.kind === 'binary') continue;
      const type = typeOf(this.checker, value);
      if (type.kind === 'signature' && type.typeParams.length > 0)
        this.instantiate(value, type, targetAt(index));
      else if (type.kind !== 'tuple') this.add('assignment', value, type, () => targetAt(index));
      else
        for (const [result, item] of type.items.entries())
          this.add('assignment', value, item.type(), () => targetAt(result), result);
    }
  }

  /** A generic function that is assigned takes its type arguments from the target. */
  private instantiate(value: Expr, generic: Signature, target: Type | undefined): void {
    if (!target) return;
    const { checker } = this;
    const unifier = new Unifier(checker);
    const opened = unifier.open(generic);
    unifier.unify({ ...opened, typeParams: [] }, coreType(checker, target));
    for (const [index, param] of generic.typeParams.entries()) {
      const variable = opened.typeParams[index];
      if (variable)
        this.add('constraint', value, unifier.solutionOf(variable), () => constraintType(checker, param));
    }
  }

  private operand(value: Expr, index: number): void {
    this.assign([value], () => destinationOf(this.checker, value, index).type);
  }

  private call(call: Call): void {
    const { checker } = this;
    if (isType(checker, call.callee)) {
      this.assign(call.args, () => resolveType(checker, call.callee));
      return;
    }
    const builtin = builtinOf(checker, call);
    if (builtin === 'panic') this.assign(call.args, () => ANY);
    else if (builtin) for (const [index, arg] of call.args.entries()) this.operand(arg, index);
    if (builtin || call.args.length === 0) return;

    const callee = coreType(checker, typeOf(checker, call.callee));
    if (callee.kind !== 'signature') {
      this.assign(call.args, () => (callee.kind === 'unknown' ? callee : undefined));
      return;
    }
    const instance = callee.typeParams.length > 0 ? inferInstance(checker, callee, call) : callee;
    this.assign(call.args, (index) => parameterType(instance, call, index));
    if (callee.typeParams.length === 0) return;
    // A signature that gives its own type parameters shows what is inferred for them.
    const results = callee.typeParams.map((param) => ({ name: '', type: (): Type => param }));
    const inferred = inferInstance(checker, { ...callee, results }, call).results;
    for (const [index, param] of callee.typeParams.entries()) {
      const argument = inferred[index]?.type();
      if (argument) this.add('constraint', call, argument, () => constraintType(checker, param));
    }
  }

  private index({ operand, indices }: Index): void {
    const { checker } = this;
    for (const [index, each] of indices.entries()) {
      if (!isType(checker, each)) this.operand(each, index);
      else
        this.add('constraint', each, resolveType(checker, each), () => {
          const param = this.typeParamsOf(operand)[index];
          return param && constraintType(checker, param);
        });
    }
  }

  private typeParamsOf(generic: Expr): readonly TypeParam[] {
    const entity = entityOf(this.checker, generic);
    if (entity?.kind === 'typeName') return typeParamsOf(this.checker, entity.spec.typeParams);
    const type = typeOf(this.checker, generic);
    return type.kind === 'signature' ? type.typeParams : [];
  }

  private range(range: Range): void {
    const { checker } = this;
    const items = rangeTypes(checker, range);
    for (const [index, target] of range.left.entries()) {
      const item = items[index];
      if (item && !isBlank(target)) this.add('assignment', target, item, () => typeOf(checker, target));
    }
  }

  private compare(a: Expr | undefined, b: Expr | undefined): void {
    if (!a || !b || a.kind === 'basicLit' || b.kind === 'basicLit') return;
    const [first, second] = [typeOf(this.checker, a), typeOf(this.checker, b)];
    this.add('comparison', a, first, () => second);
    this.add('comparison', b, second, () => first);
  }

  /** Go rejects an assertion to a type that the operand cannot hold. */
  private assert(operand: Expr, types: readonly Expr[]): void {
    const { checker } = this;
    for (const written of types.filter((each) => isType(checker, each)))
      this.add('assertion', written, resolveType(checker, written), () => typeOf(checker, operand));
  }
}

function constraintType(checker: Checker, param: TypeParam): Type {
  const written = param.constraint();
  return underlying(checker, written).kind === 'interface' ? written : constraintOf(checker, param);
}

function isBlank(expr: Expr): boolean {
  return expr.kind === 'ident' && expr.name === '_';
}
