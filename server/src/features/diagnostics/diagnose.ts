// Runs the rules over a file, one declaration at a time.

import type { DiagnosticCode, Severities, Severity } from '../../../../shared/diagnostic-codes';
import type { Pacer } from '../../base/cancellation';
import { append } from '../../base/collections';
import { LimitExceeded } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import type { Node } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { forEachChild } from '../../syntax/walk';
import { ERROR_RULES } from '../errors/rules';
import { HAZARD_RULES } from '../hazards/rules';
import { isIgnored } from './ignore';
import type { Finding, RuleContext } from './rule';

export interface Diagnostic extends Finding {
  readonly code: DiagnosticCode;
  readonly severity: Exclude<Severity, 'off'>;
}

export interface FileReport {
  readonly diagnostics: readonly Diagnostic[];
  /** The declarations that lie past a limit, and so were not checked to their end. */
  readonly refusals: readonly { readonly declaration: Declaration; readonly reason: string }[];
}

type BoundVisitor = (node: Node) => void;

export async function diagnoseFile(
  checker: Checker,
  file: SourceFile,
  severities: Severities,
  pacer: Pacer,
): Promise<FileReport> {
  const run = new RuleRun(checker, file, severities);
  for (const declaration of file.header.generated ? [] : file.declarations) {
    await pacer.breathe();
    for (const _ of run.visit(declaration, () => pacer.isDue)) await pacer.breathe();
  }
  return run.report();
}

export function diagnoseDeclaration(
  checker: Checker,
  declaration: Declaration,
  severities: Severities,
): FileReport {
  const run = new RuleRun(checker, declaration.file, severities);
  if (!declaration.file.header.generated) run.visit(declaration, () => false).next();
  return run.report();
}

class RuleRun {
  private readonly visitors: Map<string, BoundVisitor[]> = new Map();
  private readonly diagnostics: Diagnostic[] = [];
  private readonly refusals: FileReport['refusals'][number][] = [];

  constructor(
    checker: Checker,
    private readonly file: SourceFile,
    severities: Severities,
  ) {
    for (const { code, visit } of [...ERROR_RULES, ...HAZARD_RULES]) {
      const severity = severities[code];
      if (severity === 'off') continue;
      const report = (finding: Finding): void => {
        if (!isIgnored(file, finding.span.start, code)) this.diagnostics.push({ ...finding, code, severity });
      };
      const context: RuleContext = { checker, report };
      for (const [kind, visitor] of Object.entries(visit)) {
        // The table is keyed by kind, so each visitor meets only the nodes that it takes.
        const visitNode = visitor as (node: Node, context: RuleContext) => void;
        append(this.visitors, kind, (node) => visitNode(node, context));
      }
    }
  }

  /** Yields between two nodes when told to, since one function can lead to a dozen packages. */
  *visit(declaration: Declaration, shouldYield: () => boolean): Generator<void> {
    try {
      for (const node of this.nodesOf(declaration)) {
        if (shouldYield()) yield;
        for (const visitor of this.visitors.get(node.kind) ?? []) visitor(node);
      }
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      this.refusals.push({ declaration, reason: error.message });
    }
  }

  /** Children come first, so that `a.B().C()` is inferred a step at a time. */
  private nodesOf(declaration: Declaration): Node[] {
    const nodes: Node[] = [];
    const collect = (node: Node): void => {
      forEachChild(node, collect);
      if (this.visitors.has(node.kind)) nodes.push(node);
    };
    collect(this.file.parse(declaration));
    return nodes;
  }

  report(): FileReport {
    return {
      diagnostics: this.diagnostics.toSorted((a, b) => a.span.start - b.span.start),
      refusals: this.refusals,
    };
  }
}
