import { expect, test } from 'vitest';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { projectPath } from '../../../tools/support/project';
import { run } from '../../../tools/support/run';
import { readFixtures } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

test('the hover fixtures compile, and go/types agrees on every selector in them', () => {
  const files = readFixtures('ide/hover').flatMap(({ name, files }) => {
    const folder = name.replace('.txtar', '');
    return [...files]
      .filter(([path]) => path.endsWith('.go') && !path.startsWith('broken/'))
      .map(([path, text]): [string, string] => [
        `${folder}/${path}`,
        text.replaceAll('"example.com/m/', `"example.com/m/${folder}/`),
      ]);
  });
  const folder = temporaryFolder([['go.mod', 'module example.com/m\n\ngo 1.27\n'], ...files]);
  runGo(['build', './...'], folder);

  const conformance = ['run', '--silent', 'conformance', '--', '--dir', folder, '--at-least', '100', './...'];
  const report = run('npm', conformance, { cwd: projectPath(), env: GO_VARIABLES });
  // Selections, keys and direct members, each for hover, definition and owner.
  expect(report.match(/ 0 +0 +100\.000%/g)).toHaveLength(3 * 3);
});
