import type { Severity } from '../../../shared/severities';
import type { Cure } from '../../../shared/unembed';
import type { FileContext } from '../analysis/analysis';
import type { Span } from '../base/span';
import type { Action } from '../edits/action';
import type { Field } from '../semantics/types/types';
import type { Node } from '../syntax/ast';
import type { Place } from '../syntax/place';

export interface Related {
  readonly place: Place;
  readonly message: string;
}

export interface Finding {
  readonly span: Span;
  /** One or two sentences of plain text: what will happen, and what cures it. */
  readonly message: string;
  readonly related: readonly Related[];
  /** Computed only when someone asks for them. */
  readonly fixes?: () => readonly Action[] | Promise<readonly Action[]>;
  /** The embedded fields whose naming cures it, each with what the cure gives up. Editors offer Un-embed for them. */
  readonly unembed?: readonly (Cure & { readonly field: Field })[];
  /** Set for a risky shape without a witness, which is reported one level below the rule's severity. */
  readonly lacksWitness?: boolean;
}

export interface RuleContext extends FileContext {
  /** The severity in force for a code, for a rule that takes over findings of another. */
  severityOf(code: string): Severity;
  report(finding: Finding): void;
}

/** A visitor that needs facts returns a promise. One that runs on most nodes should do so only then. */
export type Visitor<Kind extends Node['kind']> = (
  node: Extract<Node, { kind: Kind }>,
  context: RuleContext,
) => void | Promise<void>;

/** Lines of Markdown. An empty one ends a paragraph. */
export type MarkdownLines = readonly string[];

/** The rule's section of the reference. A test runs the example, and compares `output` and `findings`. */
export interface RuleExplanation {
  /** A whole `main.go` with the bug. */
  readonly example: string;
  /** For a code of `embedsight diff`: the part of the example that the last commit lacks. */
  readonly addedText?: string;
  /** What goes wrong in the example. */
  readonly problem: MarkdownLines;
  /** What the example prints. Absent where it does not compile. */
  readonly output?: string;
  /** The lines that `embedsight check` prints for the example. */
  readonly findings: readonly string[];
  /** What else the rule finds, and where it is silent. */
  readonly details?: MarkdownLines;
  readonly cure: MarkdownLines;
}

/** All that is published of a diagnostic code: its setting, its reference and its SARIF description. */
export interface RuleDescription {
  readonly code: string;
  readonly severity: Exclude<Severity, 'off'>;
  /** One sentence of Markdown. */
  readonly summary: string;
  readonly explanation: RuleExplanation;
}

/** A rule reports only within the declaration that it is visiting. */
export interface Rule extends RuleDescription {
  /** Called for every node of these kinds, so the cheapest test should come first. */
  readonly visit: { readonly [Kind in Node['kind']]?: Visitor<Kind> };
}
