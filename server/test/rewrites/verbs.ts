// The markers of testdata/rewrites and testdata/errors.

import { DEFAULT_SEVERITIES } from '../../../shared/diagnostic-codes';
import { Pacer } from '../../src/base/cancellation';
import { applyEdits, type TextEdit } from '../../src/base/text-edit';
import { type Action, isChange } from '../../src/features/action';
import { actionsAt } from '../../src/features/code-actions';
import { diagnoseFile } from '../../src/features/diagnostics/diagnose';
import { fixPromotedKeys } from '../../src/features/rewrites/fix-all';
import { expandFile, flattenFile } from '../../src/features/rewrites/literal-rewrites';
import { SourceFile } from '../../src/syntax/source-file';
import type { Question, Verb } from '../support/fixtures';

function offered({ checker, file, offset }: Question) {
  return actionsAt(checker, file, { start: offset, end: offset }, DEFAULT_SEVERITIES);
}

const titled = (start: string) => (question: Question) =>
  offered(question)
    .map(({ action }) => action)
    .filter(({ title }) => title.startsWith(start));

const wholeFile = (edits: readonly TextEdit[]): Action[] => [{ title: 'File', edits, safe: true }];

/** The actions that each verb stands for. */
export const ACTIONS: Record<string, (question: Question) => Action[] | Promise<Action[]>> = {
  expand: titled('Expand literal'),
  flatten: titled('Flatten literal'),
  spell: titled('Spell out selector'),
  shorten: titled('Shorten selector'),
  forward: titled('Forward method'),
  use: titled('Use '),
  'fix-all': async ({ checker, file }) => wholeFile(await fixPromotedKeys(checker, file, new Pacer())),
  'expand-all': async ({ checker, file }) => wholeFile((await expandFile(checker, file, new Pacer())).edits),
  'flatten-all': async ({ checker, file }) =>
    wholeFile((await flattenFile(checker, file, new Pacer())).edits),
};

export const VERBS: Record<string, Verb> = {
  ...Object.fromEntries(
    Object.entries(ACTIONS).map(([verb, actions]): [string, Verb] => [
      verb,
      async (question) =>
        (await actions(question)).map((action) => describe(question.file, action)).join('\n') || 'none',
    ]),
  ),
  error: async (question) =>
    (await errorsOf(question))
      .filter(({ span }) => span.start <= question.offset && question.offset < span.end)
      .map(({ code, message }) => `${code}: ${message}`)
      .join('\n') || 'none',
};

export async function errorsOf({ checker, file }: Pick<Question, 'checker' | 'file'>) {
  const { diagnostics } = await diagnoseFile(checker, file, DEFAULT_SEVERITIES, new Pacer());
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** The imports that come and go, and the lines that change. A title shows where the change needs a reader. */
function describe(file: SourceFile, action: Action): string {
  if (!isChange(action)) return `refused: ${action.reason}`;
  const importsOf = ({ header, text }: SourceFile) =>
    header.imports.map(({ start, end }) => text.slice(start, end));
  const before = importsOf(file);
  const after = importsOf(new SourceFile(file.path, applyEdits(file.text, action.edits)));
  return [
    ...(action.safe ? [] : [`${action.title}:`]),
    ...before.filter((spec) => !after.includes(spec)).map((spec) => `- ${spec}`),
    ...after.filter((spec) => !before.includes(spec)).map((spec) => `+ ${spec}`),
    ...action.edits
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
