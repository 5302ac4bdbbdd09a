// Both servers on one file: what the README says that Embedsight adds, and that nothing shows twice.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { goMod } from '../../../server/test/support/command';
import { temporaryFolder } from '../../../server/test/support/temporary-folder';
import { EMBEDSIGHT, gopls, withServer } from '../../bench/servers';
import { positionOf, uriOf } from '../../support/language-client';
import { projectPath } from '../../support/project';

const TEXT = readFileSync(projectPath('testdata/beside-gopls/main.go'), 'utf8');
const BROKEN = `${TEXT}
type Other struct{ X int }
type Both struct{ Point; Other }
var _ = Both{}.X
var _ = Handle{X: 3}
var _ Point = flat
`;

/** What each server says of the places, ours first. `awaited` is in the diagnostics of gopls' finished run. */
async function answersOfBoth(text: string, awaited: string, needles: string[]) {
  const folder = temporaryFolder([goMod(), ['main.go', text]]);
  const uri = uriOf(join(folder, 'main.go'));
  const answersOf = (server) =>
    withServer(server, folder, async (client) => {
      await client.initialize();
      await client.open(uri);
      const { diagnostics } = await client.take(
        'textDocument/publishDiagnostics',
        (params) => server === EMBEDSIGHT || JSON.stringify(params).includes(awaited),
      );
      const places = [];
      for (const position of needles.map((needle) => positionOf(text, needle))) {
        const params = { textDocument: { uri }, position, range: { start: position, end: position } };
        const actions = await client.request('textDocument/codeAction', {
          ...params,
          context: { diagnostics: [] },
        });
        places.push({
          hover: await client.hover(uri, position),
          definition: await client.request('textDocument/definition', params),
          declaration: await client.request('textDocument/declaration', params).catch(() => null),
          titles: (actions ?? []).map(({ title }) => title),
        });
      }
      return { diagnostics, places };
    });
  return [await answersOf(EMBEDSIGHT), await answersOf(gopls())];
}

test('on code that compiles, the definitions merge and all else adds to gopls', {
  timeout: 400_000,
}, async () => {
  const [ours, theirs] = await answersOfBoth(TEXT, 'embedlit', ['flat.‸X', '{}.‸Unix', '{‸X: 2']);
  for (const [index, our] of ours.places.entries()) {
    const their = theirs.places[index];
    expect(our.definition).toEqual(their.definition);
    expect([our.declaration.length, their.declaration]).toEqual([1, null]);
    expect(our.hover).toContain('owner');
    expect(our.hover.split('\n').filter((line) => their.hover.includes(line))).toEqual([]);
    expect(our.titles).toHaveLength(1);
    expect(their.titles).not.toContain(our.titles[0]);
  }
  expect(ours.diagnostics.map(({ code }) => code)).toEqual([
    'promoted-marshaler',
    'leaky-wrapper',
    'nil-embedded',
  ]);
  expect(new Set(theirs.diagnostics.map(({ source }) => source))).toEqual(new Set(['embedlit']));
});

test('on errors, both mark the same lines, and Embedsight adds the fixes', { timeout: 400_000 }, async () => {
  const [ours, theirs] = await answersOfBoth(BROKEN, 'ambiguous', ['Both{}.‸X', '{‸X: 3', 'Point = ‸flat']);
  const errorLines = ({ diagnostics }) =>
    diagnostics.filter(({ severity }) => severity === 1).map(({ range }) => range.start.line);
  expect(errorLines(ours)).toEqual(errorLines(theirs));
  expect(ours.places.map(({ titles }) => titles[0])).toEqual([
    'Use Both{}.Point.X',
    'Expand literal',
    'Use flat.Shape.Point',
  ]);
  expect(
    theirs.places.flatMap(({ titles }) => titles).filter((title) => !/^(Browse|Split|Show) /.test(title)),
  ).toEqual([]);
});
