import { expect, test } from 'vitest';
import { runGo } from '../../../tools/support/go';
import { allFindings } from '../diagnostics/findings';
import { randomFlows } from '../diagnostics/random-flows';
import { readFixtures } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

test('the functions of the fixture panic exactly where they have a finding', async () => {
  const { files } = readFixtures('diagnostics/hazards').find(({ name }) => name === 'nil-embedded.txtar');
  const names = [...files.get('flows.go').matchAll(/^func (\w+)/gm)].map(([, name]) => `m.${name}`);
  const runner = `package main
    import ("fmt"; "regexp"; "runtime/debug"; "example.com/m")
    func main() {
      for _, flow := range []func(){${names}} {
        func() {
          defer func() {
            if recover() != nil { fmt.Println(regexp.MustCompile("flows.go:[0-9]+").FindString(string(debug.Stack()))) }
          }()
          flow()
        }()
      }
    }`;
  const panics = runGo(['run', './runner'], temporaryFolder([...files, ['runner/main.go', runner]]));

  const findings = (await allFindings(files))
    .filter(({ path }) => path === 'flows.go')
    .map(({ path, line }) => `${path}:${line}`);
  expect(findings).toEqual(panics.trim().split('\n'));
});

test('in random functions, no use with a certain panic survives on any path', async () => {
  const files = new Map([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['main.go', randomFlows(58, 1500)],
  ]);
  const outcomes = runGo(['run', '-gcflags=-N -l', '.'], temporaryFolder(files)).trim().split('\n');

  // A missing guard panics only on the paths where the field is nil.
  const certain = (await allFindings(files)).filter(({ message }) => message.includes('which is nil here'));
  const lines = certain.map(({ line }) => line);
  expect(lines.filter((line) => outcomes.includes(`${line} true`))).toEqual([]);
  expect(lines.filter((line) => outcomes.includes(`${line} false`)).length).toBeGreaterThan(100);
  expect(outcomes.filter((outcome) => outcome.endsWith('true')).length).toBeGreaterThan(100);
});
