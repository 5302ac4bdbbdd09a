// Un-embed: gives an embedded field a name, and keeps the meaning of all that went through it.

import type { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { membersBelow } from '../../analysis/promotion/embedded-field';
import { FieldSearch } from '../../analysis/promotion/field-search';
import { attemptAsync, Refusal } from '../../edits/refusal';
import { analysisAfter } from '../../edits/safety/member-changes';
import { ChangeBuilder } from './change';
import { droppedMethods, encoderDemands, findEncodedTypes } from './encoding/encoded-types';
import { planKeys } from './encoding/keys';
import { lossesOf } from './losses';
import { dynamicDemands, staticDemands } from './methods/demands';
import { ForwarderPlan } from './methods/forwarders';
import { nameProblem, requireEditable, requireFreeName } from './preconditions';
import type { Unembedding, UnembedOptions } from './request';
import type { Renaming } from './rewrite/spelling';
import { surveyUses } from './survey';
import { verify } from './verify';

/** Throws `Cancelled`. */
export function unembed(
  embedded: EmbeddedField,
  options: UnembedOptions = {},
): Promise<Unembedding | Refusal> {
  return attemptAsync(() => planUnembedding({ embedded, name: options.name ?? embedded.name }, options));
}

async function planUnembedding(renaming: Renaming, options: UnembedOptions): Promise<Unembedding> {
  const { embedded, name } = renaming;
  const problem = nameProblem(name);
  if (problem) throw new Refusal(problem);
  requireEditable(embedded);

  const search = await FieldSearch.start(embedded, { withDependencies: true });
  const survey = await surveyUses(search, name, options);
  await requireFreeName(renaming, survey);
  const builder = new ChangeBuilder(renaming, search);
  await builder.rewriteUses(survey.uses);

  const dropped = droppedMethods(options.cure);
  const encoded = await findEncodedTypes(embedded, survey);
  const forwarders = new ForwarderPlan(search, dropped);
  const demands = [...staticDemands(survey), ...encoderDemands(encoded.types, survey)];
  await forwarders.addAll(demands);
  const asserted = await dynamicDemands(search, survey, undecidedMethods(search, forwarders));
  await forwarders.addAll(asserted);
  await builder.forward(forwarders.owners);

  const keys = await planKeys(renaming, encoded.types, options.cure);
  builder.nameField(keys.tag);
  const change = await builder.finish();

  const forwarded = forwarders.names;
  const names = new Set([...search.names, embedded.name, name]);
  await verify(
    { renaming, survey, demands: [...demands, ...asserted], forwarded, dropped, names },
    analysisAfter(embedded.context.analysis, change),
  );
  const own = embedded.spec && encoded.meetsTemplate ? [{ ...embedded.context, node: embedded.spec }] : [];
  return {
    change,
    effects: [
      ...new Map([...keys.effects, ...builder.effects].map((effect) => [effect.text, effect])).values(),
    ],
    losses: lossesOf(renaming, [...own, ...survey.exported], search.names, forwarded),
  };
}

/** The methods that an assertion could still miss, or newly find. Without any, no value need be followed. */
function undecidedMethods({ variants, names }: FieldSearch, forwarders: ForwarderPlan): Set<string> {
  const members = variants.flatMap(({ context, holder }) => [...membersBelow(context.checker, holder)]);
  const methods = members.filter(
    ({ kind, name }) => kind === 'method' && names.has(name) && !forwarders.isSettled(name),
  );
  return new Set(methods.map(({ name }) => name));
}
