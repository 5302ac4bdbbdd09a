// Holds every golden un-embed against go vet, gofmt and the program's own output.

import { expect, test } from 'vitest';
import { unformattedFiles } from '../../../tools/conformance/rewrites/gofmt';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { run } from '../../../tools/support/run';
import { Refusal } from '../../src/edits/refusal';
import { editedText } from '../../src/edits/source-change';
import { ask, createWorkspace, type Fixture, ROOT, readFixtures } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';
import { isUnembedding, unembedAt } from '../unembed/verbs';

const MODULE = 'example.com/m';

/** The fixture as it is, and then after each change. `keepsOutput` where the title announces nothing else. */
async function versionsOf(fixture: Fixture) {
  const { workspace } = createWorkspace(fixture.files);
  const versions = [{ files: fixture.files, keepsOutput: true }];
  for (const marker of fixture.markers.filter(({ verb }) => isUnembedding(verb))) {
    const result = await unembedAt({
      ...ask(workspace, marker.path),
      offset: marker.offset,
      marker,
      fixture,
    });
    if (result instanceof Refusal || marker.path.startsWith('broken/')) continue;
    const edited = result.change.map(
      (edit) => [edit.file.path.replace(`${ROOT}/`, ''), editedText(edit)] as const,
    );
    const keepsOutput = result.effects.length === 0 && !marker.verb.startsWith('cure');
    versions.push({ files: new Map([...fixture.files, ...edited]), keepsOutput });
  }
  return versions;
}

test('every un-embed compiles, is as gofmt would have it, and prints what it did', async () => {
  const files = new Map([['go.mod', `module ${MODULE}\n\ngo 1.27\n`]]);
  const runs: { original: string; folder: string }[] = [];
  for (const fixture of readFixtures('refactorings/unembed').filter(
    ({ files }) => !files.has('vendor/modules.txt'),
  )) {
    const name = fixture.name.replace('.txtar', '');
    for (const [index, version] of (await versionsOf(fixture)).entries()) {
      const folder = `${name}${index}`;
      for (const [path, text] of version.files) {
        if (path.endsWith('.go') && !path.startsWith('broken/'))
          files.set(`${folder}/${path}`, text.replaceAll(`"${MODULE}/`, `"${MODULE}/${folder}/`));
      }
      if (version.keepsOutput && [...version.files.values()].some((text) => text.includes('func Run()')))
        runs.push({ original: `${name}0`, folder });
    }
  }
  const imports = runs.map(({ folder }) => `import ${folder} "${MODULE}/${folder}"\n`).join('');
  const calls = runs.map(({ folder }) => `\tfmt.Println(${folder}.Run())\n`).join('');
  files.set('main.go', `package main\n\nimport "fmt"\n${imports}\nfunc main() {\n${calls}}\n`);
  const root = temporaryFolder(files);

  expect(unformattedFiles(root)).toEqual([]);
  runGo(['vet', '-copylocks', '-structtag', '-stdmethods', './...'], root);
  run('go', ['build', './builds...'], { cwd: root, env: { ...GO_VARIABLES, GOOS: 'windows' } });
  const lines = runGo(['run', '.'], root).trimEnd().split('\n');
  const outputs = new Map(runs.map(({ folder }, index) => [folder, lines[index]]));
  expect(runs.length).toBeGreaterThan(20);
  expect(lines).toHaveLength(runs.length);
  for (const { original, folder } of runs) expect(outputs.get(folder), folder).toBe(outputs.get(original));
}, 300_000);
