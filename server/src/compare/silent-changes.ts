// What has changed between two revisions through embedding, without a word from the compiler.

import { dirname } from 'node:path';
import type { Severities } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
import { LimitExceeded, withinLimits } from '../base/limits';
import type { Omission } from '../diagnostics/check/omissions';
import { omissionsIn } from '../diagnostics/check/omissions';
import { isExempt } from '../diagnostics/configured';
import { CHANGED_ENCODING } from '../diagnostics/rules/changed-encoding';
import type { SourceFile } from '../syntax/source-file';
import type { UnresolvedReason } from '../workspace/program';
import type { AffectedType } from './changes/affected-types';
import { affectedTypes } from './changes/affected-types';
import { Counterparts } from './changes/counterparts';
import { missingModule, missingModulesError, pairDependencies } from './changes/dependencies';
import type { ChangeDiagnostic } from './findings/change-diagnostics';
import { diagnosticsOf } from './findings/change-diagnostics';
import type { ChangeEffect, EffectContext } from './findings/effect';
import { typeLabel } from './findings/effect';
import { encodingEffectsOf } from './findings/encodings/changed-encodings';
import { methodEffectsOf } from './findings/methods/changed-methods';
import type { Rebinding } from './findings/selectors/rebound-members';
import { rebindingsOf, SelectorSearch } from './findings/selectors/rebound-members';
import type { Revisions } from './revisions';
import { changedFilesOf, loadAll } from './revisions';

export interface SilentChanges {
  /** In the order of their places. */
  readonly diagnostics: readonly ChangeDiagnostic[];
  /** What could not be compared, with the file that it concerns. */
  readonly omissions: readonly (readonly [SourceFile, Omission])[];
}

/**
 * `files` are the user's own, and alone get findings. `chosen` holds the severities that the user has set.
 * Throws `RevisionError`.
 */
export async function silentChanges(
  revisions: Revisions,
  files: readonly string[],
  chosen: Severities,
): Promise<SilentChanges> {
  const { before, after } = revisions;
  const [projectFile] = revisions.changedPaths.size > 0 ? await loadAll(after, files.slice(0, 1)) : [];
  if (!projectFile) return { diagnostics: [], omissions: [] };
  const changed = {
    before: await loadAll(before, changedFilesOf(revisions, before)),
    after: await loadAll(after, changedFilesOf(revisions, after)),
  };
  const dependencies = await pairDependencies(revisions, files);
  const counterparts = new Counterparts(revisions, changed, dependencies.pairs);
  const { types, missing } = await affectedTypes(
    revisions,
    { changed, dependencies, counterparts },
    projectFile,
    files,
  );

  const own = new Set(files);
  const isOwn = (file: SourceFile): boolean =>
    own.has(file.path) &&
    !isExempt({ ...projectFile, file }) &&
    after.snapshot.locate(dirname(file.path)).origin !== 'vendor';
  const context = { revisions, counterparts, projectFile, isOwn, toolchains: dependencies.toolchains };
  const selectors = new SelectorSearch(context);
  const diagnostics = new Map<string, ChangeDiagnostic>();
  const unresolved = [...missing];
  for (const type of types) {
    await after.pacer.yield();
    try {
      // A package's tests see its types a second time.
      for (const each of diagnosticsOf(context, type, await effectsOf(context, selectors, type), chosen))
        diagnostics.set(`${each.file.path} ${each.span.start} ${each.message}`, each);
      if (isOwn(type.after.file)) unresolved.push(...missingFor(revisions, type));
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      unresolved.push({ missing: `${typeLabel(context, type)} is not compared: ${error.message}` });
    }
  }
  return {
    diagnostics: [...diagnostics.values()].sort(
      (a, b) =>
        Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path) || a.span.start - b.span.start,
    ),
    omissions: [
      ...unresolved.map((reason) => [projectFile.file, { kind: 'environment', unresolved: reason }] as const),
      ...changed.after.filter(({ file }) => isOwn(file)).flatMap(omissionsOf),
    ],
  };
}

async function effectsOf(
  context: EffectContext,
  selectors: SelectorSearch,
  type: AffectedType,
): Promise<ChangeEffect[]> {
  const effects = await encodingEffectsOf(context, type);
  const unseen: Rebinding[] = [];
  for (const rebinding of rebindingsOf(context, type)) {
    const effect = await selectors.effectOf(type, rebinding);
    if (!effect) unseen.push(rebinding);
    else if (effect !== 'rejected') effects.push(effect);
  }
  // A hook is a method too, and is told once.
  const told = new Set(
    effects
      .filter(({ code, lacksWitness }) => code === CHANGED_ENCODING.code && !lacksWitness)
      .map(({ cause }) => cause),
  );
  const methods = await methodEffectsOf(context, selectors, type, unseen);
  return [
    ...effects,
    ...methods.filter(({ cause }) => !told.has(cause) || (cause?.after ?? cause?.before)?.kind === 'field'),
  ];
}

/** What a comparison of the type lacked. Throws `RevisionError` for a module that only the old revision needs. */
function missingFor({ name }: Revisions, { changes }: AffectedType): UnresolvedReason[] {
  return changes.flatMap(({ before, after }) => {
    if (after.kind === 'incomplete') return after.unresolved.remedy ? [after.unresolved] : [];
    const module = before.kind === 'incomplete' ? missingModule(before.unresolved) : undefined;
    if (module) throw missingModulesError(name, [module]);
    return [];
  });
}

function omissionsOf(context: FileContext): (readonly [SourceFile, Omission])[] {
  const { file } = context;
  return (withinLimits(() => omissionsIn(context, [])) ?? []).map((omission) => [file, omission] as const);
}
