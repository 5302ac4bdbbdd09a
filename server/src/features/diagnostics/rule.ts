import type { DiagnosticCode } from '../../../../shared/diagnostic-codes';
import type { Span } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import type { Node } from '../../syntax/ast';
import type { Action } from '../action';
import type { Place } from '../place';

export interface Related {
  readonly place: Place;
  readonly message: string;
}

export interface Finding {
  readonly span: Span;
  /** One sentence of plain text: what will happen, and through which path. */
  readonly message: string;
  readonly related: readonly Related[];
  /** Worked out only when someone asks for them. */
  readonly fixes?: () => readonly Action[];
}

export interface RuleContext {
  readonly checker: Checker;
  report(finding: Finding): void;
}

export type Visitor<Kind extends Node['kind']> = (
  node: Extract<Node, { kind: Kind }>,
  context: RuleContext,
) => void;

/** A rule reports only within the declaration that it is visiting. */
export interface Rule {
  readonly code: DiagnosticCode;
  /** Called for every node of these kinds, so the cheapest test should come first. */
  readonly visit: { readonly [Kind in Node['kind']]?: Visitor<Kind> };
}
