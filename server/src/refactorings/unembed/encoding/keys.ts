// Keeps the encoded keys of every type that has the field: tries each tag on a view of the edited workspace.

import type { Cure } from '../../../../../shared/unembed';
import type { Analysis } from '../../../analysis/analysis';
import { typeOfDeclaration } from '../../../analysis/index/all-embedders';
import type { EmbeddedField } from '../../../analysis/promotion/embedded-field';
import { append, remember } from '../../../base/collections';
import { analysisAfter } from '../../../edits/safety/member-changes';
import { counterpartOf } from '../../../edits/safety/type-builds';
import { changeOf } from '../../../edits/source-change';
import type { Encoder } from '../../../semantics/encoding/encoder';
import { encoderName } from '../../../semantics/encoding/encoder';
import { fieldPlan } from '../../../semantics/encoding/fields';
import { encoderAt } from '../../../semantics/encoding/libraries/encoders';
import { isCertain, keysIn, takeoverOf } from '../../../semantics/encoding/model';
import { flatteningTag, namingTag } from '../../../semantics/encoding/retagging';
import { isExported } from '../../../semantics/types/types';
import { placeOf } from '../../../syntax/place';
import { isUnresolved, unresolvedText } from '../../../workspace/program';
import { enumeration } from '../../enumeration';
import type { BehaviourChange } from '../request';
import { PlacedRefusal } from '../request';
import { fieldEdit } from '../rewrite/field-edit';
import type { Renaming } from '../rewrite/spelling';
import type { EncodedType } from './encoded-types';

export interface KeyPlan {
  /** The field's new tag, where it needs one. */
  readonly tag: string | undefined;
  /** What no tag can keep. */
  readonly effects: readonly BehaviourChange[];
}

/** The first Go whose encoding/json flattens a named field. Older toolchains may build an older module. */
const JSON_EMBED_VERSION = 27;
const LISTED_KEYS = 4;

export async function planKeys(
  { embedded, name }: Renaming,
  types: readonly EncodedType[],
  cure: Cure | undefined,
): Promise<KeyPlan> {
  const { context, field } = embedded;
  const views = new Map<string | undefined, Analysis>();
  const viewWith = (tag: string | undefined): Analysis =>
    remember(views, tag, () =>
      analysisAfter(context.analysis, changeOf(context.file, fieldEdit(field.declaration, name, tag).edits)),
    );

  const byTag = new Map<string, EncodedType[]>();
  for (const each of types.filter((type) => hasKeysToKeep(type, cure)))
    append(byTag, each.encoder.tag ?? encoderName(each.encoder), each);
  let tag: string | undefined;
  const effects: BehaviourChange[] = [];
  for (const group of byTag.values()) {
    const firstChange = async (candidate: string | undefined): Promise<BehaviourChange | undefined> => {
      for (const each of group) {
        await context.analysis.pacer.yield();
        const change = keyChange(each, viewWith(candidate));
        if (change) return { text: change, place: placeOf(each.evidence) };
      }
      return undefined;
    };
    let effect = await firstChange(tag);
    for (const candidate of effect && group[0] ? candidateTags(embedded, name, group[0].encoder, tag) : []) {
      if (effect && !(await firstChange(candidate))) [tag, effect] = [candidate, undefined];
    }
    if (effect) effects.push(effect);
  }
  return { tag, effects };
}

function hasKeysToKeep(
  { checker, node, encoder, direction, isInlined }: EncodedType,
  cure: Cure | undefined,
): boolean {
  if (encoder.format === cure?.format || !encoderAt(encoderName(encoder))) return false;
  return isInlined || !takeoverOf(checker, typeOfDeclaration(checker, node), encoder, direction).method;
}

function candidateTags(
  { context, field, holder }: EmbeddedField,
  name: string,
  encoder: Encoder,
  tag: string | undefined,
): string[] {
  if (!isExported(name)) return [];
  const { checker, file } = context;
  const { program } = checker;
  const own = keysIn(fieldPlan(checker, holder, encoder, encoder.mainOperation)).find(
    (key) => key.path.length === 0 && key.field.index === field.index,
  );
  const mayFlatten = encoder.tag !== 'json' || program.languageVersion(file) >= JSON_EMBED_VERSION;
  return [
    namingTag(field, encoder, own?.key ?? '-', tag),
    mayFlatten ? flatteningTag(program, field, encoder, tag) : undefined,
  ].filter((each) => each !== undefined);
}

/** How the keys differ in the view. Throws a `Refusal` where they cannot be known. */
function keyChange(before: EncodedType, view: Analysis): string | undefined {
  const { encoder, direction, evidence } = before;
  const loaded = view.load(before.file.path);
  const after = isUnresolved(loaded) ? undefined : counterpartOf(before, loaded);
  const [old, next] = [before, after].map((declared) => {
    const operation = direction === 'decode' ? 'decode' : 'encode';
    const plan =
      declared &&
      fieldPlan(declared.checker, typeOfDeclaration(declared.checker, declared.node), encoder, operation);
    if (!plan || plan.unresolved) {
      const cause = plan?.unresolved ? `: ${unresolvedText(plan.unresolved)}` : '';
      throw new PlacedRefusal(evidence, `the ${encoder.format} keys are not known${cause}`);
    }
    // A field is known by its place, since its name may be the one that changes.
    const keys = new Map(
      keysIn(plan).map(({ key, path, field }) => [
        `${[...path, field].map(({ index }) => index)} ${key}`,
        key,
      ]),
    );
    return { keys, fails: plan.failures.some(isCertain) };
  });
  if (!old || !next || old.fails) return undefined;
  const only = (a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>): string[] =>
    [...a].filter(([id]) => !b.has(id)).map(([, key]) => JSON.stringify(key));
  const [lost, gained] = [only(old.keys, next.keys), only(next.keys, old.keys)];
  const clauses = [
    ...(lost.length > 0 ? [`drops ${enumeration(lost, LISTED_KEYS)}`] : []),
    ...(gained.length > 0 ? [`adds ${enumeration(gained, LISTED_KEYS)}`] : []),
  ];
  if (next.fails) return `makes ${encoderName(encoder)} fail`;
  return clauses.length > 0 ? `changes the ${encoder.format} keys: ${clauses.join(', ')}` : undefined;
}
