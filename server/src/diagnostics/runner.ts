// Runs the rules over a file, one declaration at a time.

import type { Severities, Severity } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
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

type BoundVisitor = (node: Node) => void | Promise<void>;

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
  const {
    analysis: { pacer },
    file,
  } = context;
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
  const visitors = bindVisitors(context, severities, report);
  for (const declaration of declarations) {
    await pacer.yield();
    try {
      for (const node of nodesOfKinds(file.parse(declaration), visitors)) {
        // One function can lead to a dozen packages.
        if (pacer.isDue) await pacer.yield();
        for (const visitor of visitors.get(node.kind) ?? []) {
          const pending = visitor(node);
          if (pending) await pending;
        }
      }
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

/** The visitors of the rules that are on, by node kind. */
function bindVisitors(
  context: FileContext,
  severities: Severities,
  report: (code: string, finding: Finding) => void,
): Map<string, BoundVisitor[]> {
  const visitors = new Map<string, BoundVisitor[]>();
  const severityOf = (code: string): Severity => severities[code] ?? 'off';
  for (const { code, visit } of RULES) {
    if (severityOf(code) === 'off') continue;
    const ruleContext: RuleContext = { ...context, severityOf, report: (finding) => report(code, finding) };
    for (const [kind, visitor] of Object.entries(visit)) {
      // The table is keyed by kind, so each visitor meets only the nodes that it takes.
      const visitNode = visitor as (node: Node, context: RuleContext) => void | Promise<void>;
      append(visitors, kind, (node) => visitNode(node, ruleContext));
    }
  }
  return visitors;
}

/** In post-order, so that `a.B().C()` is inferred a call at a time. */
function nodesOfKinds(root: Node, kinds: ReadonlyMap<string, unknown>): Node[] {
  const nodes: Node[] = [];
  const collect = (node: Node): void => {
    forEachChild(node, collect);
    if (kinds.has(node.kind)) nodes.push(node);
  };
  collect(root);
  return nodes;
}
