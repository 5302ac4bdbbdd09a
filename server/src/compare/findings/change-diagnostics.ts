// Words the effects on one type as findings, and places them.

import type { Severities } from '../../../../shared/severities';
import { append, remember } from '../../base/collections';
import { severitiesFor } from '../../diagnostics/configured';
import { isIgnored } from '../../diagnostics/ignore';
import type { Diagnostic } from '../../diagnostics/runner';
import { ONE_LEVEL_LOWER } from '../../diagnostics/runner';
import type { Place } from '../../syntax/place';
import { placeOf } from '../../syntax/place';
import type { SourceFile } from '../../syntax/source-file';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { AffectedType, DeclaredType } from '../changes/affected-types';
import { causePlace, causeText, declarationKeyOf } from './causes';
import type { ChangeEffect, EffectContext } from './effect';

export interface ChangeDiagnostic extends Diagnostic {
  readonly file: SourceFile;
}

/** The most effects that one message spells out. */
const WORDED_EFFECTS = 3;
const MOST_RELATED = 100;

export function diagnosticsOf(
  context: EffectContext,
  type: AffectedType,
  effects: readonly ChangeEffect[],
  chosen: Severities,
): ChangeDiagnostic[] {
  return groupByCause(type, effects).flatMap((group) => diagnosticOf(context, type, group, chosen) ?? []);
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
  chosen: Severities,
): ChangeDiagnostic | undefined {
  const [first] = effects;
  if (!first) return undefined;
  const { code, lacksWitness } = first;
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
  const message = `${[...clauses.slice(0, WORDED_EFFECTS), ...more].join('; ')}, because ${causeText(context, type, edits)}`;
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
