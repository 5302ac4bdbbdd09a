import { remember } from '../../base/collections';
import type { Checker } from '../checker';
import { lookupMember } from '../members/lookup';
import { underlying } from '../types/declared-types';
import { Substitution } from '../types/substitution';
import { coreType, interfaceMethods } from '../types/type-sets';
import {
  type Interface,
  type Signature,
  type Type,
  type TypeParam,
  type Unknown,
  unknown,
} from '../types/types';

/** What is known of one or more type parameters that have been found to be equal. */
interface Solution {
  type?: Type;
  /** Set where it was matched with an unknown type, which might have bound it otherwise. */
  unknownOperand?: Unknown;
}

/**
 * Solves type equations for the type parameters that it has opened. The code is taken to be valid,
 * so a mismatch is no failure: it only binds nothing.
 */
export class Unifier {
  /** Counts the bindings and joins, so that a caller can repeat its equations until nothing changes. */
  progress = 0;
  private readonly solutions: Map<TypeParam, Solution> = new Map();
  private readonly visited: Map<Type, Set<Type>> = new Map();

  constructor(private readonly checker: Checker) {}

  get variables(): Iterable<TypeParam> {
    return this.solutions.keys();
  }

  /** A copy of the signature whose type parameters are unknowns, distinct from those of a recursive caller. */
  open(generic: Signature): Signature {
    const copy = Substitution.of([], []).applyToSignature(generic);
    for (const [index, param] of copy.typeParams.entries())
      this.solutions.set(param, { type: copy.typeArgs[index] });
    return copy;
  }

  boundTo(param: TypeParam): Type | undefined {
    return this.solutions.get(param)?.type;
  }

  isOpen(param: TypeParam): boolean {
    return this.solutions.has(param) && !this.boundTo(param);
  }

  /** A value of type `actual` is assigned to `wanted`. */
  unify(wanted: Type, actual: Type): void {
    const left = this.solutionAt(wanted);
    const pattern = left?.type ?? wanted;
    const isSameOrigin =
      pattern.kind === 'named' && actual.kind === 'named' && pattern.symbol === actual.symbol;
    if (!isSameOrigin && !this.solutionAt(actual)) {
      const iface = underlying(this.checker, pattern);
      if (iface.kind === 'interface') this.unifyMethods(iface, actual);
    }
    this.match(wanted, actual);
  }

  /** `actual` has the shape of a constraint's core type. */
  unifyShape(core: Type, actual: Type): void {
    if (!this.solutionAt(core)) this.match(core, actual);
  }

  unifyMethods(iface: Interface, actual: Type): void {
    for (const [method] of interfaceMethods(this.checker, iface).byName.values()) {
      const lookup = lookupMember(this.checker, actual, method.name, method.package);
      if (lookup.kind === 'found') this.match(method.type(), lookup.selection.member.type());
      if (lookup.kind === 'incomplete') this.match(method.type(), unknown(lookup.unresolved));
    }
  }

  /** The inferred type, with the solutions of other parameters put in. */
  solutionOf(param: TypeParam, pending: readonly Solution[] = []): Type {
    const solution = this.solutions.get(param);
    if (!solution) return param;
    const { type, unknownOperand } = solution;
    // Only a defined type is final: an unknown operand could have replaced any other with one.
    if (unknownOperand && type?.kind !== 'named' && type?.kind !== 'pointer') return unknownOperand;
    if (!type || pending.includes(solution)) return unknown(`${param.identifier.name} cannot be inferred`);
    return new Substitution((inner) => this.solutionOf(inner, [...pending, solution])).apply(type);
  }

  private solutionAt(type: Type): Solution | undefined {
    return type.kind === 'typeParam' ? this.solutions.get(type) : undefined;
  }

  private match(x: Type, y: Type): void {
    const partners = remember(this.visited, x, () => new Set());
    if (x === y || partners.has(y)) return;
    partners.add(y);
    this.checker.nested(() => {
      const left = this.solutionAt(x);
      const right = this.solutionAt(y);
      if (left && right) this.join(left, right);
      else if (left) this.bind(left, y);
      else if (right) this.bind(right, x);
      else this.matchParts(x, y);
    });
  }

  private join(kept: Solution, merged: Solution): void {
    if (kept === merged) return;
    for (const [param, solution] of this.solutions) if (solution === merged) this.solutions.set(param, kept);
    this.progress++;
    kept.unknownOperand ??= merged.unknownOperand;
    if (merged.type) this.bind(kept, merged.type);
  }

  private bind(solution: Solution, type: Type): void {
    const bound = solution.type;
    if (type.kind === 'unknown') {
      solution.unknownOperand ??= type;
      if (bound) this.match(bound, type);
      return;
    }
    if (bound) this.match(bound, type);
    else this.progress++;
    if (!bound || this.isBetter(type, bound)) solution.type = type;
  }

  /** Go's choice between two types that both fit: a defined type, the more general interface, a directed channel. */
  private isBetter(type: Type, bound: Type): boolean {
    const [inner, boundInner] = [underlying(this.checker, type), underlying(this.checker, bound)];
    if (inner.kind === 'interface' && boundInner.kind === 'interface') {
      const surplus =
        interfaceMethods(this.checker, boundInner).byName.size -
        interfaceMethods(this.checker, inner).byName.size;
      if (surplus !== 0) return surplus > 0;
    }
    if (bound.kind === 'named') return false;
    return type.kind === 'named' || (type.kind === 'chan' && type.direction !== 'both');
  }

  private matchParts(x: Type, y: Type): void {
    if (x.kind === 'unknown' || y.kind === 'unknown') {
      const [cause, other] = x.kind === 'unknown' ? [x, y] : [y, x];
      for (const part of partsOf(other)) this.match(part, cause);
    } else if (x.kind === 'named' && y.kind === 'named' && x.symbol !== y.symbol) {
      return;
    } else if (x.kind === 'interface' && y.kind === 'interface') {
      this.unifyMethods(x, y);
    } else if (x.kind === y.kind) {
      const others = partsOf(y);
      for (const [index, part] of partsOf(x).entries()) this.match(part, others[index] ?? part);
    } else if (isOpaque(x) !== isOpaque(y)) {
      this.match(coreType(this.checker, x), coreType(this.checker, y));
    }
  }
}

/** Whether a type must be opened before it can be compared with a type literal. */
function isOpaque({ kind }: Type): boolean {
  return kind === 'named' || kind === 'typeParam';
}

function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'named':
      return type.args;
    case 'map':
      return [type.key, type.element];
    case 'signature':
      return [...type.params, ...type.results].map((variable) => variable.type());
    case 'struct':
      return type.fields.map((field) => field.type());
    case 'interface':
      return type.elements.map((element) => element.type());
    default:
      return 'element' in type ? [type.element] : [];
  }
}
