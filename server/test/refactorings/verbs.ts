// The markers of testdata/refactorings and testdata/diagnostics/errors.

import { Pacer } from '../../src/base/cancellation';
import { applyEdits, type TextEdit } from '../../src/base/text-edit';
import { fixPromotedKeys } from '../../src/diagnostics/check/fix-all';
import { DEFAULT_SEVERITIES } from '../../src/diagnostics/rule-list';
import { diagnoseFile } from '../../src/diagnostics/runner';
import { type Action, hasChange } from '../../src/edits/action';
import { editsIn } from '../../src/edits/source-change';
import { actionsAt } from '../../src/ide/code-actions';
import { expandFile, flattenFile } from '../../src/refactorings/literals/literal-rewrites';
import { SourceFile } from '../../src/syntax/source-file';
import type { MarkerContext, Verb } from '../support/fixtures';

const titled = (start: string) => async (context: MarkerContext) =>
  (await actionsAt(context, { start: context.offset, end: context.offset }, DEFAULT_SEVERITIES))
    .map(({ action }) => action)
    .filter(({ title }) => title.startsWith(start));

const wholeFile = (file: SourceFile, edits: readonly TextEdit[]): Action[] => [
  { title: 'File', change: [{ file, edits }], safe: true },
];

/** The actions that each verb stands for. */
export const ACTIONS: Record<string, (context: MarkerContext) => Action[] | Promise<Action[]>> = {
  expand: titled('Expand literal'),
  flatten: titled('Flatten literal'),
  spell: titled('Spell out selector'),
  shorten: titled('Shorten selector'),
  forward: titled('Forward method'),
  use: titled('Use '),
  'fix-all': async ({ checker, file }) => wholeFile(file, await fixPromotedKeys(checker, file, new Pacer())),
  'expand-all': async ({ checker, file }) =>
    wholeFile(file, (await expandFile(checker, file, new Pacer())).edits),
  'flatten-all': async ({ checker, file }) =>
    wholeFile(file, (await flattenFile(checker, file, new Pacer())).edits),
};

export const VERBS: Record<string, Verb> = {
  ...Object.fromEntries(
    Object.entries(ACTIONS).map(([verb, actions]): [string, Verb] => [
      verb,
      async (context) =>
        (await actions(context)).map((action) => describe(context.file, action)).join('\n') || 'none',
    ]),
  ),
  error: async (context) =>
    (await errorsOf(context))
      .filter(({ span }) => span.start <= context.offset && context.offset < span.end)
      .map(({ code, message }) => `${code}: ${message}`)
      .join('\n') || 'none',
};

export async function errorsOf(context) {
  const { diagnostics } = await diagnoseFile(context, DEFAULT_SEVERITIES);
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** The imports that come and go, and the lines that change. A title shows where the change needs a reader. */
function describe(file: SourceFile, action: Action): string {
  if (!hasChange(action)) return `refused: ${action.reason}`;
  const importsOf = ({ header, text }: SourceFile) =>
    header.imports.map(({ start, end }) => text.slice(start, end));
  const before = importsOf(file);
  const after = importsOf(new SourceFile(file.path, applyEdits(file.text, editsIn(action.change, file))));
  return [
    ...(action.safe ? [] : [`${action.title}:`]),
    ...before.filter((spec) => !after.includes(spec)).map((spec) => `- ${spec}`),
    ...after.filter((spec) => !before.includes(spec)).map((spec) => `+ ${spec}`),
    ...editsIn(action.change, file)
      .filter(({ start }) => start !== file.header.packageEnd)
      .map((edit) => changedLines(file, edit)),
  ].join('\n');
}

function changedLines({ text, lines }: SourceFile, { start, end, text: replacement }: TextEdit): string {
  const isNewParagraph = replacement.startsWith('\n\n');
  const from = isNewParagraph ? start : lines.lineStart(lines.positionAt(start).line);
  const changed =
    text.slice(from, start) + replacement + text.slice(end, lines.lineEnd(lines.positionAt(end).line));
  return changed.replace(/^\n+/, '').replace(/^$/gm, '~').replaceAll('\t', '    ').trim();
}
