import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { oracle } from '../../support/oracle';

const FILES = {
  'go.mod': 'module example.com/p\n\ngo 1.27\n',
  'p.go': `package p

//line elsewhere.y:1
type Point struct{ X int }
type Alias = Point
type Shape struct{ Alias }
type U Point
type Nest struct{ In struct{ Y int } }
type Door interface{ Close() }
type Talk interface{ Close() }
type Exit interface { Talk; Close(); Door; error }

func (Alias) Move() {}

func Make[T ~struct{ Point }]() T { return T{X: 1} }

func use(u U, nest *Nest, exit struct{ Exit }, bare struct{ Z int }) {
	_ = []*Shape{{X: u.X}}
	_, _, _ = Shape.Move, nest.In.Y, bare.Z
	_, _ = exit.Close, exit.Error()
}
`,
  'p_test.go': 'package p\n\nvar _ = Shape{}.X\n',
  'x_test.go': 'package p_test\n\nimport q "example.com/p"\n\nvar _ = q.Shape{}.X\n',
};

async function askAboutModule(files) {
  const directory = mkdtempSync(join(tmpdir(), 'embedsight-oracle-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(directory, name), text);
  const nameAt = (place) =>
    place ? /^\w+/.exec(files[basename(place.file)].slice(place.offset))[0] : 'nowhere';
  const lines = [];
  for await (const { file, members } of oracle({ directory, patterns: ['./...'], dependencies: false })) {
    for (const { path, owners, uses } of members) {
      const owned = owners.map(({ name, place }) => `${name}@${nameAt(place)}`).join(' ');
      for (const { offset, form } of uses) {
        lines.push(`${basename(file)}: ${form} ${[...path, nameAt({ file, offset })].join('.')} (${owned})`);
      }
    }
  }
  return lines;
}

test('gives the path and the owners of each use, once', async () => {
  expect(await askAboutModule(FILES)).toEqual([
    'p.go: key Point.X (Point@Point)',
    'p.go: key Alias.X (Point@Point)',
    'p.go: field X (Point@Point)',
    'p.go: method expression Alias.Move (Point@Point)',
    'p.go: field Y (Nest@Nest)',
    'p.go: field In (Nest@Nest)',
    'p.go: field Z ()',
    'p.go: method value Exit.Close (Talk@Talk Exit@Exit Door@Door)',
    'p.go: method value Exit.Error (error@nowhere)',
    'p_test.go: field Alias.X (Point@Point)',
    'x_test.go: field Alias.X (q.Point@Point)',
  ]);
});

test('refuses code that does not compile', async () => {
  const files = { ...FILES, 'p_test.go': 'package p\n\nvar _ = Shape{}.Missing\n' };
  await expect(askAboutModule(files)).rejects.toThrow(/p_test\.go:3:\d+: .*Missing undefined/);
});
