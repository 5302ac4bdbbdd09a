// What has changed between two revisions through embedding, without a word from the compiler.

import { dirname } from 'node:path';
import type { Severities } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
import { append, remember } from '../base/collections';
import { LimitExceeded, withinLimits } from '../base/limits';
import type { Omission } from '../diagnostics/check/omissions';
import { omissionsIn } from '../diagnostics/check/omissions';
import { isExempt, severitiesFor } from '../diagnostics/configured';
import { isIgnored } from '../diagnostics/ignore';
import { CHANGED_ENCODING } from '../diagnostics/rules/changed-encoding';
import type { Diagnostic } from '../diagnostics/runner';
import { ONE_LEVEL_LOWER } from '../diagnostics/runner';
import type { Place } from '../syntax/place';
import { placeOf } from '../syntax/place';
import type { SourceFile } from '../syntax/source-file';
import { isTestFile } from '../workspace/packages/folder-build';
import type { UnresolvedReason } from '../workspace/program';
import type { AffectedType, DeclaredType } from './changes/affected-types';
import { affectedTypes } from './changes/affected-types';
import { Counterparts } from './changes/counterparts';
import { missingModule, missingModulesError, pairDependencies } from './changes/dependencies';
import { causePlace, causeText, declarationKeyOf } from './findings/causes';
import { encodingEffectsOf } from './findings/changed-encodings';
import { methodEffectsOf } from './findings/changed-methods';
import type { ChangeEffect, EffectContext } from './findings/effect';
import { typeLabel } from './findings/effect';
import type { Rebinding } from './findings/rebound-members';
import { rebindingsOf, SelectorSearch } from './findings/rebound-members';
import type { Revisions } from './revisions';
import { changedFilesOf, loadAll } from './revisions';

export interface ChangeDiagnostic extends Diagnostic {
  readonly file: SourceFile;
}

export interface SilentChanges {
  /** In the order of their places. */
  readonly diagnostics: readonly ChangeDiagnostic[];
  /** What could not be compared, with the file that it concerns. */
  readonly omissions: readonly (readonly [SourceFile, Omission])[];
}

/** The most effects that one message spells out. */
const WORDED_EFFECTS = 3;
const MOST_RELATED = 100;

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
  const [asker] = revisions.changedPaths.size > 0 ? await loadAll(after, files.slice(0, 1)) : [];
  if (!asker) return { diagnostics: [], omissions: [] };
  const changed = {
    before: await loadAll(before, changedFilesOf(revisions, before)),
    after: await loadAll(after, changedFilesOf(revisions, after)),
  };
  const dependencies = await pairDependencies(revisions, files);
  const counterparts = new Counterparts(revisions, changed, dependencies.pairs);
  const { types, missing } = await affectedTypes(
    revisions,
    { changed, dependencies, counterparts },
    asker,
    files,
  );

  const own = new Set(files);
  const isOwn = (file: SourceFile): boolean =>
    own.has(file.path) &&
    !isExempt({ ...asker, file }) &&
    after.snapshot.locate(dirname(file.path)).origin !== 'vendor';
  const context = { revisions, counterparts, asker, isOwn };
  const selectors = new SelectorSearch(context);
  const diagnostics = new Map<string, ChangeDiagnostic>();
  const unresolved = [...missing];
  for (const type of types) {
    await after.pacer.yield();
    try {
      for (const effects of groupByCause(type, await effectsOf(context, selectors, type))) {
        const diagnostic = diagnosticOf(context, type, effects, dependencies.toolchains, chosen);
        // A package's tests see its types a second time.
        if (diagnostic)
          diagnostics.set(
            `${diagnostic.file.path} ${diagnostic.span.start} ${diagnostic.message}`,
            diagnostic,
          );
      }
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
      ...unresolved.map((reason) => [asker.file, { kind: 'environment', unresolved: reason }] as const),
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
    if (effect) effects.push(effect);
    else unseen.push(rebinding);
  }
  // A hook is a method too, and is told once.
  const told = new Set(
    effects
      .filter(({ code, lacksWitness }) => code === CHANGED_ENCODING.code && !lacksWitness)
      .map(({ cause }) => cause),
  );
  const methods = await methodEffectsOf(context, type, unseen);
  return [
    ...effects,
    ...methods.filter(({ cause }) => !told.has(cause) || (cause?.after ?? cause?.before)?.kind === 'field'),
  ];
}

/** One group for each code and changed declaration. What has a witness leaves out what has none. */
function groupByCause(type: AffectedType, effects: readonly ChangeEffect[]): ChangeEffect[][] {
  const groups = new Map<object | undefined, Map<string, ChangeEffect[]>>();
  for (const effect of effects)
    append(
      remember(groups, declarationKeyOf(type, effect.cause), () => new Map<string, ChangeEffect[]>()),
      effect.code,
      effect,
    );
  return [...groups.values()]
    .flatMap((byCode) => [...byCode.values()])
    .map((group) =>
      group.every(({ lacksWitness }) => lacksWitness)
        ? group
        : group.filter(({ lacksWitness }) => !lacksWitness),
    );
}

function diagnosticOf(
  context: EffectContext,
  type: AffectedType,
  effects: readonly ChangeEffect[],
  toolchains: string | undefined,
  chosen: Severities,
): ChangeDiagnostic | undefined {
  const [{ code, lacksWitness } = { code: '', lacksWitness: false }] = effects;
  const distinct = new Map(
    effects.flatMap(({ uses }) => uses).map((use) => [`${use.place.file.path} ${use.place.start}`, use]),
  );
  const isSilenced = ({ file, start }: Place): boolean =>
    !context.isOwn(file) || isIgnored(file, start, code);
  const isOwnType = context.isOwn(type.after.file);
  const place = isOwnType
    ? namePlace(type.after)
    : [...distinct.values()].find((use) => !isSilenced(use.place))?.place;
  if (!place || isSilenced(place) || (lacksWitness && isTestFile(place.file.path))) return undefined;
  const severity = severitiesFor({ ...type.after, file: place.file }, chosen)[code] ?? 'off';
  if (severity === 'off') return undefined;

  const edits = [...new Set(effects.flatMap(({ cause }) => cause ?? []))];
  const clauses = [...new Set(effects.map(({ text }) => text))];
  const more = clauses.length > WORDED_EFFECTS ? [`and ${clauses.length - WORDED_EFFECTS} more`] : [];
  const message = `${[...clauses.slice(0, WORDED_EFFECTS), ...more].join('; ')}, because ${causeText(context, type, edits, toolchains)}`;
  const related = [...[...distinct.values()].slice(0, MOST_RELATED), ...edits.flatMap(causePlace)];
  return {
    file: place.file,
    span: { start: place.start, end: place.end },
    code,
    severity: lacksWitness ? ONE_LEVEL_LOWER[severity] : severity,
    message,
    related: related.filter((each) => each.place !== place),
  };
}

function namePlace({ node }: DeclaredType): Place {
  return node.kind === 'typeSpec'
    ? placeOf(node.name)
    : { ...placeOf(node), end: node.start + 'struct'.length };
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
