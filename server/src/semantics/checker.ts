import { LIMITS, LimitExceeded } from '../base/limits';
import type { Expr, FuncDecl, Ident, Node, TypeSpec } from '../syntax/ast';
import { fileOf } from '../syntax/walk';
import type { Package, Program } from '../workspace/program';
import type { Constant } from './constants';
import type { Layout } from './layout';
import type { EmbeddingLevels } from './members/embedding';
import type { Lookup } from './members/lookup';
import type { Entity } from './names';
import type { Scope } from './scopes';
import type { InterfaceMethods, TypeTerms } from './types/type-sets';
import type { Interface, Signature, Type, TypeName, TypeParam } from './types/types';

const IN_PROGRESS: unique symbol = Symbol('in progress');

type Table<Key, Value> = Map<Key, Value | typeof IN_PROGRESS>;

/**
 * What one request has worked out so far. It is dropped with the request, so nothing here is
 * ever invalidated: inference over trees that are already parsed is cheap enough to repeat.
 */
export class Checker {
  readonly scopes: Map<Node, Scope> = new Map();
  readonly entities: Map<Ident, Entity> = new Map();
  readonly typeNames: Map<TypeSpec, TypeName> = new Map();
  readonly typeParams: Map<Ident, TypeParam> = new Map();
  readonly signatures: Map<FuncDecl, Signature> = new Map();
  readonly denotedTypes: Table<Expr, Type> = new Map();
  readonly valueTypes: Table<Expr, Type> = new Map();
  readonly variableTypes: Table<Ident, Type> = new Map();
  readonly constants: Table<Ident, Constant | null> = new Map();
  readonly underlyingTypes: Table<TypeName | number, Type> = new Map();
  readonly typeIds: Table<Type, number> = new Map();
  readonly interfaceMethods: Map<Interface, InterfaceMethods> = new Map();
  readonly typeTerms: Table<Type, TypeTerms> = new Map();
  readonly embeddings: Map<Type | number, EmbeddingLevels> = new Map();
  readonly lookups: Map<TypeName, Map<string, Lookup>> = new Map();
  readonly layouts: Table<Type, Layout | null> = new Map();
  /** Those of `perChecker`. */
  readonly stores: unknown[] = [];
  private readonly serials: Map<object | string, number> = new Map();
  private depth = 0;

  constructor(readonly program: Program) {}

  packageOf(node: Node): Package {
    return this.program.packageOf(fileOf(node));
  }

  /** A positive number that is the same for the same key. */
  serialOf(key: object | string): number {
    const { serials } = this;
    return serials.get(key) ?? serials.set(key, serials.size + 1).size;
  }

  /**
   * Computes a value once. One that depends on itself, which Go rejects, meets `ifCyclic` there. `compute` gets
   * `subject` and is no closure, which would be allocated even for a value that is known.
   */
  once<Key, Value, Subject>(
    table: Table<Key, Value>,
    key: Key,
    ifCyclic: Value,
    compute: (checker: Checker, subject: Subject) => Value,
    subject: Subject,
  ): Value {
    const known = table.get(key);
    if (known !== undefined) return known === IN_PROGRESS ? ifCyclic : known;
    this.descend();
    table.set(key, IN_PROGRESS);
    try {
      const value = compute(this, subject);
      table.set(key, value);
      return value;
    } catch (error) {
      table.delete(key);
      throw error;
    } finally {
      this.depth--;
    }
  }

  /** Runs one level of a recursion whose depth the user's code decides. */
  nested<Value>(compute: () => Value): Value {
    this.descend();
    try {
      return compute();
    } finally {
      this.depth--;
    }
  }

  private descend(): void {
    if (this.depth >= LIMITS.inferenceDepth) {
      throw new LimitExceeded(`its type depends on a chain of more than ${LIMITS.inferenceDepth} others`);
    }
    this.depth++;
  }
}
