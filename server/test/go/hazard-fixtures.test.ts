import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runGo } from '../../../tools/support/go';
import { projectPath } from '../../../tools/support/project';
import { hasChange } from '../../src/edits/action';
import { editedText } from '../../src/edits/source-change';
import { allFindings } from '../diagnostics/findings';
import { ROOT, readFixtures } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

function inFolder(folder: string, files: Iterable<[string, string]>): [string, string][] {
  return [...files]
    .filter(([path]) => path.endsWith('.go') && !path.startsWith('broken/'))
    .map(([path, text]) => [
      `${folder}/${path}`,
      text.replaceAll(/"example\.com\/m(?=["/])/g, `$&/${folder}`),
    ]);
}

/** Some fixtures import an encoder library, so the module has the requirements of the encoders' oracle. */
function moduleFiles(): [string, string][] {
  const read = (name: string): string => readFileSync(projectPath('testdata/oracles/encoders', name), 'utf8');
  return [
    ['go.mod', read('go.mod').replace(/^module .*/m, 'module example.com/m')],
    ['go.sum', read('go.sum')],
  ];
}

test('the hazard fixtures compile, and so does the result of each fix, which also ends its finding', async () => {
  const variants: Map<string, string>[] = [];
  for (const { files } of readFixtures('diagnostics/hazards')) {
    variants.push(files);
    const findings = await allFindings(files);
    for (const { fixes, message } of findings) {
      for (const { change } of ((await fixes?.()) ?? []).filter(hasChange)) {
        const fixed = new Map(files);
        for (const edit of change) fixed.set(edit.file.path.slice(ROOT.length + 1), editedText(edit));
        expect((await allFindings(fixed)).length, message).toBeLessThan(findings.length);
        variants.push(fixed);
      }
    }
  }
  expect(variants.length).toBeGreaterThan(20);
  const files = variants.flatMap((variant, index) => inFolder(`v${index}`, variant));
  runGo(['build', './...'], temporaryFolder([...moduleFiles(), ...files]));
}, 180_000);
