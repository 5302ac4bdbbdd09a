// A new method lies nearer than any that is promoted, also in the types that embed its receiver.

import type { FileContext } from '../../analysis/analysis';
import { allEmbedders } from '../../analysis/index/all-embedders';
import { remember } from '../../base/collections';
import type { MemberChanges } from '../../edits/safety/member-changes';
import { analysisAfter, compareTypes } from '../../edits/safety/member-changes';
import type { Resolution, ResolvedMember } from '../../edits/safety/member-table';
import { memberName } from '../../edits/safety/member-table';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import type { TypeSpec } from '../../syntax/ast';

/** What a new method of one name does to the types that embed its receiver. */
export interface EmbedderEffect {
  /** A clause about a member that one of them would lose. */
  loss: string | undefined;
  /** Those that had no member of this name, and would get the method. */
  readonly gainers: Set<string>;
  /** Why the effect is not known in full. */
  unknown: string | undefined;
}

const known: (checker: Checker) => Map<TypeSpec, Map<string, EmbedderEffect>> = perChecker(() => new Map());

/** By name. Methods of different names do not affect each other, so one comparison serves for many. */
export async function embedderEffects(
  context: FileContext,
  spec: TypeSpec,
  names: readonly string[],
): Promise<ReadonlyMap<string, EmbedderEffect>> {
  const effects = remember(known(context.checker), spec, () => new Map<string, EmbedderEffect>());
  const fresh = [...new Set(names)].filter((name) => !effects.has(name));
  if (fresh.length === 0) return effects;
  const { types, missing } = await changesByMethods(context, spec, fresh);
  for (const name of fresh)
    effects.set(name, { loss: undefined, gainers: new Set(), unknown: missing[0]?.missing });
  for (const { name: embedder, members } of types) {
    for (const { name, before, after } of members) {
      const effect = effects.get(name);
      if (!effect) continue;
      if (before.kind === 'incomplete') effect.unknown ??= before.unresolved.missing;
      else if (before.kind !== 'found') {
        if (after.kind === 'found') effect.gainers.add(embedder);
      } else if (!passesThrough(before.member, after))
        effect.loss ??= `${embedder} embeds ${spec.name.name}, and would lose ${[...before.member.path, name].join('.')}`;
    }
  }
  return effects;
}

/** Whether the old member was promoted through the type that now has the method. */
function passesThrough({ path }: ResolvedMember, after: Resolution): boolean {
  return after.kind === 'found' && after.member.path.every((step, depth) => path[depth] === step);
}

/** A lookup depends on a method's name alone, so empty methods stand for the real ones. */
async function changesByMethods(
  context: FileContext,
  spec: TypeSpec,
  names: readonly string[],
): Promise<MemberChanges> {
  const { analysis, checker, file } = context;
  const { embedders, missing } = await allEmbedders(context, [{ ...context, node: spec }]);
  if (embedders.length === 0) return { types: [], missing };
  const params = namesIn(spec.typeParams).map(() => '_');
  const receiver = spec.name.name + (params.length > 0 ? `[${params}]` : '');
  const text = names.map((name) => `\nfunc (${receiver}) ${name}() {}\n`).join('');
  const after = analysisAfter(analysis, changeOf(file, [{ start: file.length, end: file.length, text }]));
  const wanted = names.map((name) => memberName(name, checker.packageOf(spec)));
  const compared = await compareTypes(context, embedders, after, wanted);
  return { types: compared.types, missing: [...missing, ...compared.missing] };
}
