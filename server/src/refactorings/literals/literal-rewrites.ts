// Expands or flattens literals: one for an action, or all of a file in one pass.

import type { Pacer } from '../../base/cancellation';
import type { Span } from '../../base/span';
import type { TextEdit } from '../../base/text-edit';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { Imports } from '../../edits/imports/imports';
import { unusedImportEdits } from '../../edits/imports/unused-imports';
import { actionOf, attempt, Refusal } from '../../edits/refusal';
import { requireIntact, syntaxError } from '../../edits/safety/intact';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import type { CompositeLit, Node } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf, rootOf, walk } from '../../syntax/walk';
import type { LiteralPlan } from './element-list';
import { planExpansion, promotedKeys } from './expand';
import { type Flattening, hasNestedLiteral, type Obstacle, planFlattening } from './flatten';
import { printPlans } from './print';

export interface FileRewrite {
  readonly edits: TextEdit[];
  readonly rewritten: readonly Span[];
  readonly skipped: readonly Obstacle[];
}

const REORDERS = 'changes the order of evaluation';

export function expandAction(checker: Checker, literal: CompositeLit): Action {
  const title = 'Expand literal';
  return actionOf(title, () => {
    const imports = new Imports(checker, fileOf(literal));
    const plan = planExpansion(imports, literal);
    const edits = [...imports.edits(), ...editsOf(imports.file, [plan])];
    return {
      title: plan.reorders ? `${title} (${REORDERS})` : title,
      change: changeOf(imports.file, edits),
      safe: !plan.reorders,
    };
  });
}

export function flattenAction(checker: Checker, literal: CompositeLit): Action {
  return actionOf('Flatten literal', () => {
    requireIntact(literal);
    const file = fileOf(literal);
    const plan = planFlattening(checker, file, literal);
    if (plan.absorbed.length === 0) throw new Refusal(plan.obstacles[0]?.reason);
    return { change: changeOf(file, flatteningEdits(checker, file, [plan])), safe: true };
  });
}

/** By default, every literal that has a promoted key. */
export async function expandFile(
  checker: Checker,
  file: SourceFile,
  pacer: Pacer,
  isWanted = (literal: CompositeLit): boolean => promotedKeys(checker, literal).length > 0,
): Promise<FileRewrite> {
  const imports = new Imports(checker, file);
  const { plans, skipped } = await planFile(file, pacer, isWanted, (literal) =>
    imports.allOrNothing(() => {
      const plan = planExpansion(imports, literal);
      if (plan.reorders) throw new Refusal(`grouping its keys ${REORDERS}`);
      return plan;
    }),
  );
  return {
    edits: [...imports.edits(), ...editsOf(file, plans)],
    rewritten: plans.map(({ literal }) => literal),
    skipped,
  };
}

export async function flattenFile(checker: Checker, file: SourceFile, pacer: Pacer): Promise<FileRewrite> {
  const { plans, skipped } = await planFile(
    file,
    pacer,
    (literal) => hasNestedLiteral(checker, literal),
    (literal) => planFlattening(checker, file, literal),
  );
  const effective = plans.filter(({ absorbed }) => absorbed.length > 0);
  return {
    edits: flatteningEdits(checker, file, effective),
    rewritten: effective.map(({ literal }) => literal),
    skipped: [...skipped, ...plans.flatMap(({ obstacles }) => obstacles)].sort(
      (a, b) => a.at.start - b.at.start,
    ),
  };
}

async function planFile<Plan extends LiteralPlan>(
  file: SourceFile,
  pacer: Pacer,
  isWanted: (literal: CompositeLit) => boolean,
  planFor: (literal: CompositeLit) => Plan,
): Promise<{ plans: Plan[]; skipped: Obstacle[] }> {
  const plans: Plan[] = [];
  const skipped: Obstacle[] = [];
  const absorbed = new Set<Node>();
  const orSkip = (at: Span, work: () => void): void => {
    const outcome = attempt(work);
    if (outcome instanceof Refusal) skipped.push({ at, reason: outcome.message });
  };
  for (const declaration of file.declarations) {
    await pacer.yield();
    const literals: CompositeLit[] = [];
    orSkip(declaration, () =>
      walk(file.parse(declaration), (node) => {
        if (node.kind === 'compositeLit') literals.push(node);
      }),
    );
    for (const literal of literals) {
      if (pacer.isDue) await pacer.yield();
      orSkip(literal, () => {
        if (absorbed.has(literal) || !isWanted(literal)) return;
        if (rootOf(literal).repaired) throw syntaxError();
        const plan = planFor(literal);
        plans.push(plan);
        for (const nested of plan.absorbed) absorbed.add(nested);
      });
    }
  }
  return { plans, skipped };
}

function editsOf(file: SourceFile, plans: readonly LiteralPlan[]): TextEdit[] {
  return formatted(file, printPlans(file, plans));
}

function flatteningEdits(checker: Checker, file: SourceFile, plans: readonly Flattening[]): TextEdit[] {
  const dropped = plans.flatMap((plan) => plan.dropped);
  return [...unusedImportEdits(checker, file, dropped), ...editsOf(file, plans)];
}
