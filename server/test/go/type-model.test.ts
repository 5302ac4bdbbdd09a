import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareEmbedders } from '../../../tools/conformance/types/embedders';
import { exportedTypes } from '../../../tools/conformance/types/exported-types';
import { compareMembers } from '../../../tools/conformance/types/members';
import { goMod } from '../support/command';
import { embeddingGraph } from '../support/embedding-graph';
import { readFixtures } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

const FIELD_TYPES =
  `int8 int16 int32 int64 uintptr float32 complex64 complex128 bool string any []byte *int map[string]int
  [3]int16 [0]int64 struct{} struct{a,b%int8} [2]struct{A%int64;B%bool} atomic.Int64 [1<<2+1]byte time.Time chan%int func()`
    .split(/\s+/)
    .map((type) => type.replaceAll('%', ' '));
const TAGS = [
  '',
  '',
  '',
  '',
  '`json:"A"`',
  '`json:"k"`',
  '`json:"-"`',
  '`json:"-,"`',
  '`xml:"x" json:",string"`',
];

/** Random graphs side by side in two packages, with fields of many sizes, blank ones, and tags. */
function randomModule(count: number) {
  const choices = fc.sample(fc.noBias(fc.nat()), { seed: 606, numRuns: count * 200 });
  const pick = (list: string[]) => list[choices.pop() % list.length];
  const field = (text: string) => {
    const typed = text.replace(/ int$/, () => ` ${pick(FIELD_TYPES)}`);
    return `${typed} ${/complex|chan|func/.test(typed) ? '`json:"-"`' : pick(TAGS)}`;
  };
  const vary = (line: string) =>
    line.replace(
      /struct \{ (.+) \}/,
      (_, fields) =>
        `struct { ${fields.split('; ').map(field).join('; ')}${pick(['', '', '', '; _ int16', '; z struct{}'])} }`,
    );
  const preamble = ['import "sync/atomic"', 'import "time"', 'var _, _ = atomic.AddInt32, time.Now'];
  const lower = ['package lower', ...preamble];
  const upper = ['package upper', 'import "example.com/m/lower"', ...preamble];
  const types = fc
    .sample(embeddingGraph, { seed: 606, numRuns: count })
    .flatMap(({ sources, types }, graph) => {
      const rename = (text: string) => text.replace(/\b[Tt]\d+\b/g, `$&g${graph}`);
      lower.push(...sources.lower.map(rename).map(vary));
      upper.push(...sources.upper.map(rename).map(vary));
      upper.push(...types.map((type, number) => `type X${number}g${graph} = ${rename(type)}`));
      return types.map((_, number) => ({ importPath: 'example.com/m/upper', name: `X${number}g${graph}` }));
    });
  const folder = temporaryFolder([
    goMod(),
    ['lower/lower.go', lower.join('\n')],
    ['upper/upper.go', upper.join('\n')],
  ]);
  return { folder, types };
}

test('reflect, go/types and encoding/json confirm the model of random types', async () => {
  const { folder, types } = randomModule(300);
  const { facts, differences } = await compareMembers(folder, types);
  expect(differences.slice(0, 10)).toEqual([]);
  expect(types.length).toBeGreaterThan(2000);
  for (const kind of [
    / shadowed$/,
    / ambiguous$/,
    / at none /,
    / false true$/,
    / json key [2-9]/,
    /\[\d \d \d\] at \d/,
  ]) {
    expect(facts.filter((fact) => kind.test(fact)).length, String(kind)).toBeGreaterThan(50);
  }
});

test('they confirm the model of exported types of the standard library', async () => {
  const folder = temporaryFolder([goMod()]);
  const types = await exportedTypes(folder, [
    'go/...',
    'bufio',
    'io',
    'math/big',
    'os/...',
    'sync/...',
    'text/...',
    'time',
  ]);
  expect((await compareMembers(folder, types)).differences.slice(0, 10)).toEqual([]);
  expect(types.length).toBeGreaterThan(200);
});

test('go/types agrees on who embeds random types', async () => {
  const { facts, differences } = await compareEmbedders(randomModule(100).folder, ['./...']);
  expect(differences.slice(0, 10)).toEqual([]);
  expect(facts.length).toBeGreaterThan(500);
});

test('go/types agrees on who embeds the types of the fixture', async () => {
  const { files } = readFixtures('ide/type-view').find(({ name }) => name === 'embedders.txtar');
  const { facts, differences } = await compareEmbedders(temporaryFolder(files), ['./...']);
  expect(differences).toEqual([]);
  expect(facts.length).toBeGreaterThan(20);
});
