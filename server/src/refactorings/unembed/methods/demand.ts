// What some code asks of the method set of a type that has the field.

import type { FileContext } from '../../../analysis/analysis';
import type { MethodSignature } from '../../../analysis/facts/summary';
import { methodSetOf } from '../../../analysis/promotion/method-sets';
import type { Checker } from '../../../semantics/checker';
import type { Hook } from '../../../semantics/encoding/hooks';
import { hooksCalledIn } from '../../../semantics/encoding/hooks';
import type { Selection } from '../../../semantics/members/lookup';
import { signatureKey } from '../../../semantics/members/well-known';
import { memberSymbolId } from '../../../semantics/symbol-id';
import type { Member, Type } from '../../../semantics/types/types';
import type { Node } from '../../../syntax/ast';

export interface WantedMethod {
  readonly name: string;
  /** Whether a method with this `signatureKey` will do. */
  accepts(signature: string): boolean;
}

export interface Demand extends FileContext {
  /** The type of the value, which may be a pointer. */
  readonly type: Type;
  /** It is met by a type that has all of them. */
  readonly methods: readonly WantedMethod[];
  /** Whether the compiler checks it. Otherwise the program does, and takes another way where it is not met. */
  readonly isStatic: boolean;
  readonly at: Node;
  /** Completes "is needed …", as `for io.Reader` does. */
  readonly purpose: string;
}

function hookMethod({ name, signature }: Hook): WantedMethod {
  return { name, accepts: (key): boolean => signature.test(key) };
}

/** A part of a signature that its key leaves open, such as a type parameter, may stand for anything. */
export function assertedMethod({ name, signature }: MethodSignature): WantedMethod {
  const isOpen = (key: string): boolean => /(?<![\w.])[_?](?!\w)/.test(key);
  return { name, accepts: (key): boolean => key === signature || isOpen(key) || isOpen(signature) };
}

export function selectionFor(checker: Checker, type: Type, wanted: WantedMethod): Selection | undefined {
  const selection = methodSetOf(checker, type).get(wanted.name);
  return selection && wanted.accepts(signatureKey(selection.member)) ? selection : undefined;
}

export function isMet(demand: Demand): boolean {
  const { checker, type, methods, isStatic } = demand;
  return methods.every((wanted) => {
    const selection = selectionFor(checker, type, wanted);
    return selection && (isStatic || !isTooNew(demand, selection.member));
  });
}

/** Fast paths that the standard library has added to its types, with the Go release that did. */
const ADDED_FAST_PATHS: readonly (readonly [id: RegExp, release: number])[] = [
  [/^(os\.File|net\.TCPConn)\.WriteTo$/, 22],
  [/\.Append(Text|Binary)$/, 24],
];

/** A module for an older Go may not call such a method. Whoever looks for it falls back on the slow path. */
function isTooNew({ checker, file }: FileContext, method: Member): boolean {
  if (method.package?.origin !== 'standard') return false;
  const id = memberSymbolId(checker, method);
  return ADDED_FAST_PATHS.some(
    ([pattern, release]) => pattern.test(id) && checker.program.languageVersion(file) < release,
  );
}

/** A library tries its hooks in turn, so only those up to the first that the type has can matter. */
export function hookDemands(base: Omit<Demand, 'methods' | 'isStatic'>, hooks: readonly Hook[]): Demand[] {
  const demands = hooksCalledIn(base.checker.program, hooks).map((hook) => ({
    ...base,
    methods: [hookMethod(hook)],
    isStatic: false,
  }));
  const first = demands.findIndex(isMet);
  return first < 0 ? demands : demands.slice(0, first + 1);
}
