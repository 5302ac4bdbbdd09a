// Conformance is worth something only if each kind of miss shows in it.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ASPECTS, compare } from '../conformance/selectors/compare';
import { formatMisses, formatPercentage } from '../conformance/selectors/report';
import { Tally } from '../conformance/selectors/tally';

const TEXT = '\ufeffpackage p // é😀\ntype Point struct{ X int }\nvar _ = shape.X\n';
const folder = mkdtempSync(join(tmpdir(), 'embedsight-conformance-'));
const path = join(folder, 'p.go');
writeFileSync(path, TEXT);
afterAll(() => rmSync(folder, { recursive: true }));

const expected = (text) => ({ file: path, offset: Buffer.from(TEXT).indexOf(text) });
const place = (text) => ({
  file: { path },
  start: TEXT.indexOf(text),
  end: TEXT.indexOf(text) + text.length,
});

const promoted = {
  name: 'X',
  kind: 'field',
  path: ['Point'],
  depth: 1,
  declaration: expected('X'),
  owners: [{ name: 'Point', place: expected('Point') }],
};
const direct = { ...promoted, path: [], depth: 0 };
const right = {
  kind: 'member',
  headline: 'field X promoted from Point at depth 1, owner Point',
  noteworthy: true,
  declarations: [place('X')],
  owners: [place('Point')],
};

test.each([
  ['right right right', promoted, {}],
  ['wrong right right', promoted, { headline: 'field X promoted from Shape at depth 1, owner Point' }],
  ['wrong right right', promoted, { headline: 'field X promoted from Point at depth 1, owner Shape' }],
  ['wrong right right', promoted, { headline: 'field X of Shape, owner Point' }],
  ['silent right right', promoted, { noteworthy: false }],
  ['right wrong right', promoted, { declarations: [place('X int')] }],
  ['right wrong right', promoted, { declarations: [place('X'), place('int')] }],
  ['right silent silent', promoted, { declarations: [], owners: [] }],
  ['right right wrong', promoted, { owners: [place('shape')] }],
  ['silent silent silent', promoted, { kind: 'unknown', cause: 'no idea' }],
  ['wrong wrong wrong', promoted, { kind: 'ambiguous' }],
  ['right right right', direct, { headline: 'field X of U, owner Point', noteworthy: false }],
  ['wrong right right', direct, { headline: 'field X of U, owner U' }],
  ['wrong right right', direct, {}],
  ['wrong right wrong', { ...direct, owners: [] }, { headline: 'field X of U, owner Point' }],
])('grades answer %# as %s', (grades, member, change) => {
  const outcome = compare(member, { ...right, ...change });
  expect(ASPECTS.map((aspect) => outcome[aspect]?.grade ?? 'right').join(' ')).toBe(grades);
});

test('scores the promoted alone, fails on any wrong answer, and quotes the misses', () => {
  const tally = new Tally();
  const use = { offset: expected('X\n').offset, form: 'field' };
  tally.add(path, promoted, use, compare(promoted, right));
  tally.add(path, promoted, use, compare(promoted, { kind: 'unknown', cause: 'no idea' }));
  expect(tally.hasWrong).toBe(false);
  expect(formatMisses(tally, 1).join('\n')).toContain(`${path}:3:15\n      var _ = shape.X`);
  tally.add(path, direct, use, compare(direct, right));
  expect([tally.hasWrong, tally.promotedScore]).toEqual([true, 50]);
});

test('never rounds up to 100%', () => {
  expect(formatPercentage(99.99999)).toBe('99.999%');
});
