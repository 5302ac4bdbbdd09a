import { expect, test } from 'vitest';
import { EXTREMES } from '../../../../tools/support/extremes';
import { EmbedderSearch } from '../../../src/analysis/index/embedder-search';
import { EmbeddingIndex } from '../../../src/analysis/index/embedding-index';
import { Pacer } from '../../../src/base/cancellation';
import { LimitExceeded } from '../../../src/base/limits';
import { membersAsJson, rowsAsText } from '../../../src/cli/type/formats';
import { omittedPaths } from '../../../src/ide/annotations/omitted-paths';
import { overridesIn } from '../../../src/ide/annotations/overrides';
import { hoverAt } from '../../../src/ide/hover/hover';
import { plainText } from '../../../src/ide/rich-text';
import { embedderRows, embedderTree } from '../../../src/ide/type-view/embedder-tree';
import { memberRows } from '../../../src/ide/type-view/member-rows';
import { mermaid } from '../../../src/ide/type-view/mermaid';
import { TypeModel } from '../../../src/ide/type-view/model/type-model';
import { subjectNear, subjectText } from '../../../src/ide/type-view/subject';
import { pathText, selectionText } from '../../../src/semantics/members/member-text';
import { ask, createWorkspace, type MarkerContext, runFixtures } from '../../support/fixtures';

type Asked = Pick<MarkerContext, 'checker' | 'file' | 'offset'>;

const modelOf = ({ checker, file, offset }: Asked) =>
  new TypeModel(checker, subjectNear(checker, file, offset));
const jsonOf = (asked: Asked) => JSON.parse(membersAsJson(modelOf(asked)));
const hoverLines = ({ checker, file, offset }: Asked) =>
  hoverAt(checker, file, offset)?.lines.map(plainText) ?? ['none'];
/** Without the padding that lines up the second column. */
const unpadded = (text: string) => text.trimEnd().replace(/(?<=[^\s│]) {2,}/g, '  ');

runFixtures('ide/type-view', {
  hover: (context) => hoverLines(context).join('\n'),
  line: (context) =>
    hoverLines(context)
      .slice(1)
      .find((line) => line.startsWith(context.marker.wanted.slice(0, 6))),
  tree: (context) => unpadded(rowsAsText(memberRows(modelOf(context)), false)),
  keys: (context) =>
    jsonOf(context)
      .json.map(({ key }) => key)
      .join(' ') || 'none',
  complete: (context) => String(jsonOf(context).complete),
  fact: (context) => {
    const [selector, fact] = context.marker.wanted.split(' ');
    const member = jsonOf(context).members.find(({ path, name }) => [...path, name].join('.') === selector);
    return `${selector} ${fact} ${JSON.stringify(member[fact]) ?? 'none'}`;
  },
  near: ({ checker, file, offset }) => {
    const subject = subjectNear(checker, file, offset);
    return subject ? subjectText(subject, subject.localPackage) : 'none';
  },
  overrides: async ({ checker, file, offset }) => {
    const override = (await overridesIn(checker, file, new Pacer())).find(
      ({ name }) => name.start === offset,
    );
    return override?.overridden.map(selectionText).join(', ') ?? 'none';
  },
  hints: async ({ checker, file, offset }) => {
    const span = { start: offset, end: file.text.indexOf('\n', offset) };
    return (
      (await omittedPaths(checker, file, span, new Pacer())).map(({ path }) => pathText(path)).join(', ') ||
      'none'
    );
  },
  embedders: async ({ checker, file, offset, fixture }) => {
    const { workspace } = createWorkspace(fixture.files);
    const index = new EmbeddingIndex();
    await index.sweep(workspace.snapshot(), new Pacer());
    const search = new EmbedderSearch(workspace, index, { file, program: checker.program }, new Pacer());
    const subject = subjectNear(checker, file, offset);
    return unpadded(rowsAsText(embedderRows(checker, subject, await embedderTree(search, subject)), false));
  },
});

function typeIn(source: string, name: string): Asked {
  const { workspace } = createWorkspace([
    ['go.mod', 'module m\ngo 1.27\n'],
    ['m.go', source],
  ]);
  return { ...ask(workspace, 'm.go'), offset: source.indexOf(`type ${name}`) + 'type '.length };
}

const extreme = (name: string, type: string) =>
  typeIn(EXTREMES.find((each) => each.name === name).source(), type);

test('diamonds 40 deep are folded, and say so', () => {
  const asked = extreme('diamonds 40 deep, all hidden', 'Top');
  const { complete, missing, members } = jsonOf(asked);
  expect({ complete, missing }).toEqual({
    complete: false,
    missing: [expect.stringContaining('too many paths')],
  });
  const visible = members.filter(({ status }) => status === 'visible').map(({ name }) => name);
  expect(visible).toEqual(['Near', 'X', 'D40', 'L39', 'R39']);
  expect(members.find(({ name }) => name === 'Leaf')).toMatchObject({
    status: 'ambiguous',
    depth: 81,
    moreRivals: true,
  });
  expect(hoverLines(asked).length).toBeLessThan(15);
});

test('diamonds of interfaces 40 deep give one method', () => {
  const asked = extreme('diamonds of interfaces 40 deep', 'I40');
  expect(jsonOf(asked)).toMatchObject({ complete: true, members: [{ name: 'X', owner: 'I0', depth: 0 }] });
  expect(rowsAsText(memberRows(modelOf(asked)), false).split('\n').length).toBeLessThan(130);
});

test.each([
  ['an embedding chain of 5,000', 'C5000'],
  ['a generic type that grows without end', 'G'],
])('%s is refused, and its hover stays short', (name, type) => {
  const asked = extreme(name, type);
  expect(() => modelOf(asked)).toThrow(LimitExceeded);
  expect(hoverLines(asked)).toEqual([expect.stringContaining(' embeds '), 'too large to sum up in a hover']);
});

test('a chain of 1,000 is answered', () => {
  const model = modelOf(extreme('an embedding chain of 5,000', 'C1000'));
  expect(model.factsOf(model.tree.all.at(-1))).toMatchObject({
    name: 'X',
    depth: 1000,
    offset: 0,
    status: 'visible',
  });
  expect(rowsAsText(memberRows(model), false)).toContain('X int');
});

test('types that contain themselves get no size', () => {
  const answer = jsonOf(extreme('cyclic types and variables', 'A'));
  expect(answer).toMatchObject({ complete: false, missing: ['a type is defined by itself'] });
  expect(answer.size).toBeUndefined();
});

test('a diamond is one node in Mermaid, and a name stays text', () => {
  const source =
    'package m\ntype D_[T any] struct{}\ntype L struct{ D_[*int] }\ntype R struct{ *D_[*int] }\ntype Top struct{ L; R }';
  expect(mermaid(memberRows(modelOf(typeIn(source, 'Top'))), 'members').split('\n')).toEqual([
    'flowchart TD',
    ...['  t0["Top"]', '  t1["L"]', '  t0 --> t1', '  t2["R"]', '  t0 --> t2'],
    ...['  t3["D#95;#91;#42;int#93;"]', '  t1 --> t3', '  t2 --> t3', ''],
  ]);
});
