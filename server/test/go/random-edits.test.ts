// On random programs, each edit that is offered without a warning builds on two systems and prints the same.

import { expect, test } from 'vitest';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { run } from '../../../tools/support/run';
import { hasChange } from '../../src/edits/action';
import { editedText } from '../../src/edits/source-change';
import { actionsAt } from '../../src/ide/code-actions';
import { walk } from '../../src/syntax/walk';
import { randomModule } from '../refactorings/random-embedders';
import { goMod } from '../support/command';
import { ask, createWorkspace, ROOT } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

const MODULE = 'example.com/m';
const seeds = Array.from({ length: Number(process.env.EDIT_SEEDS ?? 2) }, (_, index) => index + 1);

/** The module after each distinct edit, with its title. */
async function editedModules(files: Map<string, string>) {
  const { workspace } = createWorkspace([goMod(), ...files]);
  const edited = new Map<string, { title: string; files: Map<string, string> }>();
  for (const path of files.keys()) {
    const context = ask(workspace, path);
    const offsets: number[] = [];
    for (const declaration of context.file.declarations) {
      walk(context.file.parse(declaration), (node) => {
        if (node.kind === 'selector') offsets.push(node.member.start);
        if (node.kind === 'compositeLit' || node.kind === 'fieldDecl') offsets.push(node.start);
      });
    }
    for (const start of offsets) {
      for (const { action, fixes } of await actionsAt(context, { start, end: start }, {})) {
        // The cure of a finding is meant to change the program.
        if (!hasChange(action) || fixes.length > 0 || /\)$/.test(action.title)) continue;
        const texts = action.change.map(
          (edit) => [edit.file.path.slice(ROOT.length + 1), editedText(edit)] as const,
        );
        edited.set(`${texts}`, { title: `${path}: ${action.title}`, files: new Map([...files, ...texts]) });
      }
    }
  }
  return [...edited.values()];
}

test.each(seeds)(
  'edits without a warning keep the program, for seed %i',
  async (seed) => {
    const original = randomModule(seed, MODULE);
    const edits = await editedModules(original);
    for (const kind of ['Forward method', 'Spell out selector', 'Expand literal'])
      expect(
        edits.some(({ title }) => title.includes(kind)),
        kind,
      ).toBe(true);

    // All copies are linked into one program. Their tests become ordinary files, and so run too.
    const copies = [{ title: 'no edit', files: original }, ...edits];
    const folder = temporaryFolder([
      goMod(),
      ...copies.flatMap(({ files }, index) =>
        [...files].map(([path, text]): [string, string] => [
          `copies/c${index}/${path.replace('_test.go', '_tested.go')}`,
          text.replace(`${MODULE}/lower`, `${MODULE}/copies/c${index}/lower`),
        ]),
      ),
      [
        'main.go',
        [
          'package main',
          'import "os"',
          ...copies.map((_, index) => `import c${index} "${MODULE}/copies/c${index}/upper"`),
          `func main() { os.Stdout.WriteString(${copies.map((_, index) => `c${index}.Run()`).join(' + "==" + ')}) }`,
        ].join('\n'),
      ],
    ]);
    const flags = [`-gcflags=${MODULE}/...=-N -l -dwarf=false`];
    run('go', ['build', ...flags, './copies/...'], {
      cwd: folder,
      env: { ...GO_VARIABLES, GOOS: 'windows', GOARCH: '386' },
    });
    const outputs = runGo(['run', ...flags, '.'], folder).split('==');

    expect(outputs).toHaveLength(copies.length);
    expect(outputs[0]).toMatch(/T\d+\.[ABC]/);
    expect(copies.filter((_, index) => outputs[index] !== outputs[0]).map(({ title }) => title)).toEqual([]);
  },
  180_000,
);
