// The markers of testdata/refactorings/unembed.

import { diffLines } from 'diff';
import { EmbeddedField } from '../../src/analysis/promotion/embedded-field';
import { FieldSearch } from '../../src/analysis/promotion/field-search';
import { Refusal } from '../../src/edits/refusal';
import { editedText } from '../../src/edits/source-change';
import { fieldUsageLines } from '../../src/ide/hover/field-usage';
import { plainText } from '../../src/ide/rich-text';
import { refusalText } from '../../src/refactorings/unembed/request';
import { unembed } from '../../src/refactorings/unembed/unembed';
import { unembedTitle } from '../../src/refactorings/unembed/wording';
import { placeOf } from '../../src/syntax/place';
import { type MarkerContext, placeText, ROOT, type Verb } from '../support/fixtures';

function fieldAt(context: MarkerContext) {
  const embedded = EmbeddedField.at(context, context.offset);
  if (!embedded) throw new Error(`${context.marker.target} is no embedded field`);
  return embedded;
}

/** The verb `unembed=mu` gives a name, and `cure=JSON` a format to give up. */
export function unembedAt(context: MarkerContext) {
  const [verb, argument] = context.marker.verb.split('=');
  return unembed(fieldAt(context), verb === 'cure' ? { cure: { format: argument } } : { name: argument });
}

/** The title, and each file's new lines. */
async function describeUnembedding(context: MarkerContext) {
  const result = await unembedAt(context);
  if (result instanceof Refusal) return `refused: ${refusalText(result)}`;
  const files = result.change.flatMap((edit) => [
    ...(edit.file.path === context.file.path ? [] : [`-- ${edit.file.path.replace(`${ROOT}/`, '')}`]),
    ...diffLines(edit.file.text, editedText(edit))
      .filter(({ added }) => added)
      .flatMap(({ value }) => value.split('\n'))
      .map((line) => line.trim())
      .filter((line) => line !== '' && line !== '}'),
  ]);
  return [unembedTitle(fieldAt(context), result), ...files].join('\n');
}

const FIXED_VERBS: Record<string, Verb> = {
  references: async (context) =>
    (await (await FieldSearch.start(fieldAt(context))).references())
      .map(({ access }) => placeText(placeOf(access.name)))
      .join('\n') || 'none',
  usage: async (context) => (await fieldUsageLines(fieldAt(context))).map(plainText).join('\n'),
};

export const isUnembedding = (verb: string) => !(verb in FIXED_VERBS);

export const VERBS = new Proxy(FIXED_VERBS, {
  get: (verbs, verb: string) => verbs[verb] ?? describeUnembedding,
});
