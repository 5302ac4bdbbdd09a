// Runs the rules over a file, one declaration at a time.

import type { Severities, Severity } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
import type { Pacer } from '../base/cancellation';
import { append } from '../base/collections';
import { LimitExceeded } from '../base/limits';
import type { Node } from '../syntax/ast';
import type { Declaration } from '../syntax/declaration';
import { forEachChild } from '../syntax/walk';
import { omissionsIn } from './check/omissions';
import { isExempt, severitiesFor } from './configured';
import type { IgnoredCode } from './ignore';
import { silencersOf } from './ignore';
import { ignoreFindings } from './ignore-reports';
import type { Finding, RuleContext } from './rule';
import { RULES } from './rule-list';

export interface Diagnostic extends Finding {
  readonly code: string;
  readonly severity: Exclude<Severity, 'off'>;
}

export interface FileReport {
  readonly diagnostics: readonly Diagnostic[];
  /** The declarations that lie past a limit, and so were not checked to their end. */
  readonly refusals: readonly { readonly declaration: Declaration; readonly reason: string }[];
}

interface RuleVisitor {
  /** Its index in `RULES`. */
  readonly rule: number;
  readonly visit: (node: Node, context: RuleContext) => void | Promise<void>;
}

const VISITORS: ReadonlyMap<string, readonly RuleVisitor[]> = visitorsByKind();

export const ONE_LEVEL_LOWER = {
  error: 'warning',
  warning: 'information',
  information: 'hint',
  hint: 'hint',
} as const;

/** `chosen` holds the severities that the user has set, which win over `.embedsight.json`. */
export async function diagnoseFile(
  context: FileContext,
  chosen: Severities,
  declarations: readonly Declaration[] = context.file.declarations,
): Promise<FileReport> {
  const { analysis, checker, file } = context;
  const diagnostics: Diagnostic[] = [];
  const refusals: FileReport['refusals'][number][] = [];
  if (isExempt(context)) return { diagnostics, refusals };
  const severities = severitiesFor(context, chosen);
  const usedIgnores = new Set<IgnoredCode>();
  const report = (code: string, finding: Finding): void => {
    const severity = severities[code] ?? 'off';
    const silencers = silencersOf(file, code, finding);
    for (const silencer of silencers) usedIgnores.add(silencer);
    if (severity === 'off' || silencers.length > 0) return;
    diagnostics.push({
      ...finding,
      code,
      severity: finding.lacksWitness ? ONE_LEVEL_LOWER[severity] : severity,
    });
  };
  const severityOf = (code: string): Severity => severities[code] ?? 'off';
  const ruleContexts = RULES.map(({ code }): RuleContext | undefined =>
    severityOf(code) === 'off'
      ? undefined
      : { analysis, checker, file, severityOf, report: (finding) => report(code, finding) },
  );
  for (const declaration of declarations) {
    await analysis.pacer.yield();
    try {
      await visitAll(visitedNodes(file.parse(declaration)), ruleContexts, analysis.pacer);
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      refusals.push({ declaration, reason: error.message });
    }
  }
  const isComplete = (): boolean => omissionsIn(context, refusals).length === 0;
  for (const [code, finding] of ignoreFindings(file, severities, {
    declarations,
    isComplete,
    used: usedIgnores,
  }))
    report(code, finding);
  return { diagnostics: diagnostics.sort((a, b) => a.span.start - b.span.start), refusals };
}

function visitorsByKind(): Map<string, RuleVisitor[]> {
  const visitors = new Map<string, RuleVisitor[]>();
  for (const [rule, { visit }] of RULES.entries()) {
    // The table is keyed by kind, so each visitor meets only the nodes that it takes.
    for (const [kind, visitor] of Object.entries(visit))
      append(visitors, kind, { rule, visit: visitor as RuleVisitor['visit'] });
  }
  return visitors;
}

/** A rule that is off has no context. The loops count, since an iterator that spans an `await` allocates at each step. */
async function visitAll(
  nodes: readonly Node[],
  contexts: readonly (RuleContext | undefined)[],
  pacer: Pacer,
): Promise<void> {
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as Node;
    // One function can lead to a dozen packages.
    if (pacer.isDue) await pacer.yield();
    const visitors = VISITORS.get(node.kind) ?? [];
    for (let index = 0; index < visitors.length; index++) {
      const { rule, visit } = visitors[index] as RuleVisitor;
      const context = contexts[rule];
      const pending = context && visit(node, context);
      if (pending) await pending;
    }
  }
}

/** In post-order, so that `a.B().C()` is inferred a call at a time. */
function visitedNodes(root: Node): Node[] {
  const nodes: Node[] = [];
  const collect = (node: Node): void => {
    forEachChild(node, collect);
    if (VISITORS.has(node.kind)) nodes.push(node);
  };
  collect(root);
  return nodes;
}
