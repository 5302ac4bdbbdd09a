import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_SEVERITIES } from '../src/diagnostics/rule-list';
import { diagnoseFile } from '../src/diagnostics/runner';
import { actionsAt } from '../src/ide/code-actions';
import { hoverAt } from '../src/ide/hover/hover';
import { plainText } from '../src/ide/rich-text';
import type { Workspace } from '../src/workspace/workspace';
import { ask, createWorkspace, ROOT, readFixtures } from './support/fixtures';

const fixtures = ['ide/hover', 'diagnostics/hazards', 'diagnostics/errors', 'refactorings'].flatMap(
  readFixtures,
);

const SNIPPETS = [
  '',
  '{',
  '}',
  '(',
  ')',
  '[',
  '"',
  '`',
  '/*',
  '.',
  ',',
  ';',
  '\n',
  '*',
  ':=',
  'X',
  'Point',
  'func ',
  'type ',
  '😀',
];

const edit = fc.record({
  file: fc.nat(),
  at: fc.nat(),
  removes: fc.oneof(fc.nat(3), fc.nat(60), fc.constant(Number.MAX_SAFE_INTEGER)),
  inserts: fc.constantFrom(...SNIPPETS),
  how: fc.constantFrom('type', 'type', 'write', 'close'),
});

/** Everything that the features say of a file: at each name after a dot or before a colon, and as a whole. */
async function answers(workspace: Workspace, path: string): Promise<unknown[]> {
  const context = ask(workspace, path);
  const { checker, file } = context;
  const offsets = [...file.text.matchAll(/(?<=\.)\w|\w:/g)].map(({ index }) => index);
  const { diagnostics } = await diagnoseFile(context, DEFAULT_SEVERITIES);

  const actions = [];
  for (const start of offsets.filter((_, index) => index % 8 === 0)) {
    for (const { action } of await actionsAt(context, { start, end: start }, DEFAULT_SEVERITIES))
      actions.push({ ...action, change: action.change?.map(({ file, edits }) => [file.path, edits]) });
  }
  return [
    offsets.map((offset) => hoverAt(checker, file, offset)?.lines.map(plainText)),
    actions,
    diagnostics.map(({ span, code, message }) => [span.start, code, message]),
  ];
}

test('any series of edits, truncations included, throws nothing and gives the answers of a fresh start', async () => {
  const series = fc.array(edit, { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...fixtures), series, async (fixture, edits) => {
    const paths = [...fixture.files.keys()].filter((path) => path.endsWith('.go'));
    const disk = new Map(fixture.files);
    const buffers = new Map<string, string>();
    const { workspace, fileSystem } = createWorkspace(disk);
    for (const { file, at, removes, inserts, how } of edits) {
      await answers(workspace, paths[0]);
      const path = paths[file % paths.length];
      const text = (how === 'type' && buffers.get(path)) || disk.get(path);
      const start = at % (text.length + 1);
      const changed = text.slice(0, start) + inserts + text.slice(start + removes);
      if (how === 'type') workspace.setBuffer(`${ROOT}/${path}`, buffers.set(path, changed).get(path));
      if (how === 'write') fileSystem.write(`${ROOT}/${path}`, disk.set(path, changed).get(path));
      if (how === 'close' && buffers.delete(path)) workspace.closeBuffer(`${ROOT}/${path}`);
    }
    const fresh = createWorkspace([...disk, ...buffers]).workspace;
    for (const path of paths) expect(await answers(workspace, path)).toEqual(await answers(fresh, path));
  });
  await fc.assert(property, { seed: 20_261, numRuns: 200, endOnFailure: true });
});
