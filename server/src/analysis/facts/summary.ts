// What one function does with one value, as plain data.

import type { Checker } from '../../semantics/checker';
import { embeddingLevels } from '../../semantics/members/embedding';
import { ownMembers } from '../../semantics/members/lookup';
import { signatureKey } from '../../semantics/members/well-known';
import type { SymbolId } from '../../semantics/symbol-id';
import type { Member, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { Ident } from '../../syntax/ast';
import { enclosing, fileOf, rootOf } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { NameVisibility } from '../index/references';
import { declarationKey, visibilityOf } from '../index/references';
import type { Site } from '../site';

/**
 * Where the followed value lies within the value at hand, outermost first: `e` for an element of a
 * slice, map or channel, a digit for that result of a function, `f` for anywhere in a struct, and
 * `k` for what a context holds under the value at hand as its key.
 */
export type AccessPath = string;

/** A declared field, variable, function, method or type. */
export interface NamedSymbol extends NameVisibility {
  /** Its `declarationKey`. */
  readonly key: string;
  /** The one file that can name it, where it is local. */
  readonly onlyIn?: string;
  /** Whether it is a member of a type that other packages cannot name. */
  readonly isOfPrivateType?: boolean;
}

/** A method by name and signature, which is all that a call through an interface knows of it. */
export interface MethodSignature {
  readonly name: string;
  /** Its `signatureKey`. */
  readonly signature: string;
}

/** A place outside the summarised code at which the value arrives. */
export type FlowTarget =
  /** The receiver has the index -1. */
  | { readonly kind: 'parameter'; readonly func: Site; readonly index: number }
  | { readonly kind: 'expression'; readonly site: Site }
  /** Wherever a field, a package's variable or a function is used. */
  | { readonly kind: 'references'; readonly symbol: NamedSymbol }
  /** Wherever a value of a type is made or declared. */
  | { readonly kind: 'type'; readonly symbol: NamedSymbol }
  /** A parameter of each method that a call through an interface may reach. */
  | {
      readonly kind: 'implementations';
      readonly method: MethodSignature;
      readonly siblings: readonly string[];
      readonly directory: string;
      readonly index: number;
    }
  /** Wherever a method may be called through an interface. `siblings` are the methods that its receiver has. */
  | {
      readonly kind: 'dispatches';
      readonly method: MethodSignature;
      readonly siblings: readonly string[];
      /** The name in the method's declaration. */
      readonly func: Site;
    };

/** The expression that had the value's own type last, before it went into an interface or a type parameter. */
export interface Origin {
  readonly site: Site;
  /** Origins of one type are interchangeable, which keeps the search small. */
  readonly type: string;
}

interface FlowStep {
  readonly path: AccessPath;
  readonly origin: Origin | undefined;
}

export interface FlowEdge extends FlowStep {
  readonly to: FlowTarget;
  /** The call whose results are the callee's. */
  readonly call?: Site;
  readonly callee?: SymbolId;
  /** Whether the target is declared with the value's own type, so that a search by type finds it anyway. */
  readonly keepsType: boolean;
}

export type UseDetail =
  /** The value is put into an interface, which has an id if it has a name. */
  | { readonly kind: 'conversion'; readonly to: SymbolId | undefined }
  /** The site is a `TypeAssertion` or a `TypeSwitch`. */
  | { readonly kind: 'assertion' }
  /** The site is a `Selector`. */
  | { readonly kind: 'methodCall'; readonly name: string }
  /** The site is the `Call`. */
  | { readonly kind: 'argument'; readonly callee: SymbolId; readonly index: number };

export type SummaryUse = UseDetail & FlowStep & { readonly site: Site; readonly operand: Site };

/** The value leaves the function. The path starts with the index of the result. */
export interface FlowReturn extends FlowStep {
  /** Where it goes if the caller is not known. */
  readonly callers: readonly FlowTarget[];
  readonly keepsType: boolean;
}

export interface Summary {
  readonly uses: SummaryUse[];
  readonly edges: FlowEdge[];
  readonly returns: FlowReturn[];
}

const LONGEST_PATH = 4;

/** Nothing where the value would lie too deep to follow. */
export function within(step: string, path: AccessPath): AccessPath | undefined {
  // Fields are followed by their declarations, so nothing is ever taken out of an `f` again.
  if (step === 'f') return step;
  return path.length < LONGEST_PATH && step.length === 1 ? step + path : undefined;
}

export function symbolOf(checker: Checker, declared: Ident): NamedSymbol {
  const isLocal = enclosing(declared, 'block') !== undefined || declared.parent?.kind === 'param';
  return {
    ...visibilityOf(checker, declared),
    key: declarationKey(checker, declared),
    ...(isLocal && { onlyIn: fileOf(declared).path }),
    ...(isOfPrivateType(declared) && { isOfPrivateType: true }),
  };
}

function isOfPrivateType(declared: Ident): boolean {
  const { declaration } = rootOf(declared);
  const owner = declaration.kind === 'type' ? declaration.names[0] : declaration.receiver;
  return owner !== undefined && (!isExported(owner) || isTestFile(declaration.file.path));
}

export function methodSignatureOf(method: Member): MethodSignature {
  return { name: method.name, signature: signatureKey(method) };
}

/** The names of the methods that a type or its pointer has. */
export function methodNamesOf(checker: Checker, type: Type): string[] {
  const names = new Set<string>();
  for (const { embeddings } of embeddingLevels(checker, dereference(type))) {
    for (const { member } of embeddings.flatMap((each) => ownMembers(checker, each.type).members))
      if (member.kind === 'method') names.add(member.name);
  }
  return [...names];
}
