// The rules of Go 1.27 on which the product rests, each put to the compiler and to `check`.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { GO_VARIABLES } from '../../../tools/support/go';
import { embedsight } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const TYPES = `package m

import "example.com/m/dep"

type Point struct{ X int }
type Shape struct{ Point }
type Handle struct{ *Point }
type mine struct{ secret int }
type Mixed struct { mine; dep.Theirs }
`;
const DEP =
  'package dep\ntype inner struct{ X int }\ntype Outer struct{ inner }\ntype Theirs struct{ secret int }\n';
const KEY = 'var _ = Shape{X: 1}';
const GENERIC_METHOD = 'func (Point) As[T any]() (t T) { return }\n';
const HIDING_METHOD = 'type Sized struct{ Point }\nfunc (Sized) X() {}\n';

interface Case {
  rule: string;
  code: string;
  /** The `go` line of go.mod, and the file's build constraint. */
  go?: string;
  build?: string;
  /** What the compiler says, and what we do. */
  error?: RegExp;
  ours?: string;
}

const TOO_OLD = { error: /requires go1\.27/, ours: 'promoted-key' };

const CASES: Case[] = [
  { rule: 'a promoted key is legal from 1.27', code: KEY },
  { rule: 'go.mod sets the language version', code: KEY, go: 'go 1.26', ...TOO_OLD },
  { rule: 'without a go line it is 1.16', code: KEY, go: '', ...TOO_OLD, error: /-lang was set to go1\.16/ },
  { rule: 'a build constraint raises it', code: KEY, go: 'go 1.22', build: 'go1.27' },
  { rule: 'a build constraint lowers it', code: KEY, build: 'go1.26', ...TOO_OLD },
  { rule: 'but not below 1.21', code: 'var _ = min(1, 2)', build: 'go1.16' },
  { rule: 'no key crosses a pointer', code: 'var _ = Handle{X: 1}', error: /pointer/, ours: 'promoted-key' },
  {
    rule: 'no key lies within another',
    code: 'var _ = Shape{Point: Point{}, X: 1}',
    error: /promoted field X and enclosing/,
    ours: 'promoted-key',
  },
  { rule: 'no key is dotted', code: 'var _ = Shape{Point.X: 1}', error: /invalid field name/ },
  { rule: 'a method hides the selector', code: `${HIDING_METHOD}var _ func() = Sized{}.X` },
  { rule: 'a method does not hide the key', code: `${HIDING_METHOD}var S = Sized{X: 1}` },
  { rule: "a key passes another package's unexported struct", code: 'var _ = dep.Outer{X: 1}' },
  { rule: 'which has no nested form', code: 'var _ = dep.Outer{inner: dep.inner{}}', error: /not exported/ },
  { rule: 'a generic method is promoted', code: `${GENERIC_METHOD}var _ = Shape{}.As[int]()` },
  {
    rule: 'and satisfies no interface',
    code: `${GENERIC_METHOD}var _ interface{ As() int } = Shape{}`,
    error: /does not implement/,
  },
  { rule: 'new takes a value from 1.26', code: 'var _ = new(Shape{}).X', go: 'go 1.26' },
  { rule: 'and not before', code: 'var _ = new(Shape{}).X', go: 'go 1.25', error: /requires go1\.26/ },
  { rule: "two packages' unexported names do not clash", code: 'var _ = Mixed{}.secret' },
];

test.each(CASES)('$rule', ({ code, go = 'go 1.27', build, error, ours }) => {
  const imports = code.includes('dep.') ? 'import "example.com/m/dep"\n' : '';
  const folder = temporaryFolder([
    ['go.mod', `module example.com/m\n\n${go}\n`],
    ['types.go', TYPES],
    ['dep/dep.go', DEP],
    ['case.go', `${build ? `//go:build ${build}\n\n` : ''}package m\n${imports}${code}\n`],
  ]);
  const { stderr } = spawnSync('go', ['build'], { cwd: folder, env: GO_VARIABLES, encoding: 'utf8' });
  expect(stderr).toMatch(error ?? /^$/);
  const findings = JSON.parse(embedsight(folder, ['check', '--json']).stdout);
  const errors = findings.filter(({ severity }) => severity === 'error').map((finding) => finding.code);
  expect(errors).toEqual(ours ? [ours] : []);
});
