import { expect, test } from 'vitest';
import { configProblems } from '../../src/diagnostics/configured';
import { CACHE, cached, machine } from './machine';

function configOf(text: string | Buffer) {
  return machine({ '/m/go.mod': 'module m', '/m/.embedsight.json': text })
    .workspace.snapshot()
    .configOf('/m/a.go');
}

test.each([
  ['', ''],
  ['// nothing yet\r\n{}', ''],
  ['[]', '1:1 the file must be an object, not a list'],
  ['\ufeff{"exlude": []}', '1:2 unknown key "exlude"; the file takes severity, exclude, build'],
  ['{"constructor": 1}', '1:2 unknown key "constructor"'],
  ['{"build": {"tag": []}}', '1:12 unknown key "tag"; "build" takes tags, goos, goarch, goroot'],
  ['{"build": {"goos": "macos"}}', '1:20 "goos" must be one of aix, '],
  ['{"build": {"tags": "a"}}', '1:20 "tags" must be a list of strings, not "a"'],
  ['{"exclude": ["a", 1]}', '1:19 an item of "exclude" must be a string, not 1'],
  ['{"exclude": ["gen\\\\a.go"]}', '1:14 a glob must separate folders with "/"'],
  ['{"exclude": [], "exclude": []}', '1:17 the key "exclude" is given twice'],
  ['{"severity": {\r\n"nil-embedded": "warn"}}', '2:17 the severity of nil-embedded must be one of error, '],
  ['{"severity": {"__proto__": "off"}}', '1:15 unknown code "__proto__"'],
  ['{"exclude": []\n "build": {}}', '2:2 invalid JSON: a comma is expected'],
  ["{'exclude': []}", '1:2 invalid JSON: keys and strings need double quotes'],
  [Buffer.from('\ufeff{}', 'utf16le'), '1:1 the file is in UTF-16; save it as UTF-8'],
])('%j has the problem %j', (text, wanted) => {
  const problems = configProblems(configOf(text)).map(({ place, message }) =>
    `${place.line + 1}:${place.column + 1} ${message}`.slice(0, wanted.length),
  );
  expect(problems).toEqual(wanted ? [wanted] : []);
});

test.each([
  ['gen', 'gen/a.go gen/deep/a.go'],
  ['./gen/', 'gen/a.go gen/deep/a.go'],
  ['/gen/**', 'gen/a.go gen/deep/a.go'],
  ['./gen/...', 'gen/a.go gen/deep/a.go'],
  ['gen/*.go', 'gen/a.go'],
  ['*.go', 'a.go'],
  ['**/gen', 'gen/a.go gen/deep/a.go .x/gen/b.go'],
  ['**/{b,c}.go', '.x/gen/b.go'],
  ['gen !gen/deep', 'gen/a.go'],
  ['!gen', ''],
  ['.', 'a.go gen/a.go gen/deep/a.go general/a.go .x/gen/b.go'],
])('%s excludes %j', (globs, wanted) => {
  const config = configOf(JSON.stringify({ exclude: globs.split(' ') }));
  const paths = ['a.go', 'gen/a.go', 'gen/deep/a.go', 'general/a.go', '.x/gen/b.go', '../a.go'];
  expect(paths.filter((path) => config.excludes(`/m/${path}`)).join(' ')).toBe(wanted);
});

test("a dependency is read in the project's build, whatever its own file says", () => {
  const { open } = machine({
    ...cached('x.org/a', 'v1.0.0'),
    [`${CACHE}/x.org/a@v1.0.0/.embedsight.json`]: '{"build": {"goos": "aix"}}',
    '/m/go.mod': 'module m\nrequire x.org/a v1.0.0',
    '/m/.embedsight.json': '{"build": {"goos": "plan9"}}',
  });
  expect(open(`${CACHE}/x.org/a@v1.0.0/lib.go`).program.target.goos).toBe('plan9');
});

test('a GOROOT is relative to the file, and needs a trusted workspace', async () => {
  const { workspace } = machine({
    '/m/.embedsight.json': '{"build": {"goroot": "../sdk"}}',
    '/sdk/src/a.go': '',
  });
  expect(workspace.snapshot().describeEnvironment().goroot).toBe('/sdk');
  await workspace.askGo({ trusted: false });
  expect(workspace.snapshot().describeEnvironment().goroot).toBe('/go');
});
