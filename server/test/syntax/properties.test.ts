import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Language, type Node, Parser } from 'web-tree-sitter';
import { encloses } from '../../src/base/span';
import { endOfLine } from '../../src/syntax/lexer/scanner';
import { tokenize } from '../../src/syntax/lexer/tokens';
import { MAY_DECLARE_ALIAS, mayDeclare, mayDeclareMethod } from '../../src/syntax/outline/prefilters';
import { walk } from '../../src/syntax/walk';
import { outlines, SOUND_FILES, source, TRAPS } from './samples';

const SEED = 20_262;
const grammar = readFileSync(createRequire(import.meta.url).resolve('tree-sitter-go/tree-sitter-go.wasm'));
const parser = new Parser().setLanguage(await Language.load(grammar));

const KINDS = {
  function_declaration: 'func',
  method_declaration: 'method',
  type_spec: 'type',
  type_alias: 'alias',
  var_spec: 'var',
  const_spec: 'const',
};

/** The declarations by tree-sitter's parse of the whole text. Nothing where its grammar rejects that. */
function fullParse(text: string) {
  const tree = parser.parse(`${text}\n`);
  const below = (node: Node): unknown[] => {
    const kind = KINDS[node.type];
    if (!kind) return node.namedChildren.flatMap(below);
    const names = node.childrenForFieldName('name').filter((name) => name.isNamed);
    const receiver = node.childForFieldName('receiver')?.descendantsOfType('type_identifier')[0]?.text;
    const end = node.children.findLast((child) => child.type !== 'comment').endIndex;
    return [[kind, names.map((name) => name.text), receiver, node.startIndex, end]];
  };
  const declarations = tree.rootNode.hasError ? undefined : below(tree.rootNode);
  tree.delete();
  return declarations;
}

function skimmed(text: string) {
  return source(text).declarations.map((each) => [
    each.kind,
    each.names,
    each.receiver,
    each.start,
    each.end,
  ]);
}

const { declaration } = fc.letrec((tie) => {
  const form = (...parts: (string | fc.Arbitrary<unknown>)[]) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
      .map((all) => all.join(''));
  const lines = (line: fc.Arbitrary<unknown>) =>
    fc
      .array(form(line, fc.constantFrom('\n', '\r\n\t', '; ', ' // }\n')), { maxLength: 3 })
      .map((all) => all.join(''));
  const either = (...choices: fc.Arbitrary<unknown>[]) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'go' }, ...choices);
  const name = fc.constantFrom('a', 'Größe', 'funcs', '_', 'type_');
  const [type, value, body] = [tie('type'), tie('value'), tie('body')];
  const typeSpec = form(name, fc.constantFrom(' ', ' = ', '[P any] '), type);
  const valueSpec = fc.oneof(form(name, ' = ', value), form(name, ',\n', name, ' T = ', value, ', 2'));
  const specs = (keyword: string, spec: fc.Arbitrary<string>) => [
    form(`${keyword} `, spec),
    form(`${keyword} (`, lines(spec), ')'),
  ];
  const local = [...specs('type', typeSpec), ...specs('var', valueSpec), ...specs('const', valueSpec)];
  return {
    type: either(
      fc.constantFrom('T', 'p.T[int]', 'interface{ M() }'),
      form(fc.constantFrom('*', '[]', 'map[K]', 'func(int) '), type),
      form('struct {', lines(form('f ', type, ' `k:"}"`')), '}'),
    ),
    value: either(
      fc.constantFrom('1', '"\\"{"', "'}'", "'\\''", '`\nfunc f() {\n`', '/* ) */ x', '"//"', 'a +\nb'),
      form('f(', value, ',\n)'),
      form('[]T{', value, '}'),
      form('func() ', body),
    ),
    body: form('{\n', lines(either(form('x = ', value), form('if x ', body), ...local)), '}'),
    declaration: fc.oneof(
      ...local,
      form('func ', name, fc.constantFrom('()', '[P any](p P) (x T)'), ' ', body),
      form('func (', fc.constantFrom('T', 'r *T', 'r T[K, V]'), ') ', name, '() ', type, ' ', body),
    ),
  };
});

const separator = fc.constantFrom('\n', ';', '\r\n\r\n', '\n/*\nfunc no() {\n*/\n');
const files = fc.array(fc.tuple(separator, declaration)).map((parts) => `package p${parts.flat().join('')}`);

test('the sieves let through each declaration, whatever stands before its name', () => {
  const gaps = fc.constantFrom(' ', '\t', '/* a */', ' /**/ ');
  const property = fc.property(files, gaps, (plain, gap) => {
    for (const { kind, names, start, end, file } of source(
      plain.replace(/ (?=a\b|Größe|funcs|_|type_)/g, gap),
    ).declarations) {
      // Alone, so that no other declaration of the name lets it through.
      const lead = /(?:\b(?:type|var|const)|[;\n])(?:\/\*.*?\*\/|[ \t(])*$/.exec(file.text.slice(0, start));
      const text = file.text.slice(lead?.index ?? start, end);
      for (const name of names)
        expect(text).toMatch((kind === 'method' ? mayDeclareMethod : mayDeclare)(name));
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
});

test('the sieves rule out mere uses', () => {
  const uses = '// Pod is one.\nfunc (Pod) f(p *Pod) Pods { return append(p.Pod(), Pod{}) }\n';
  expect([mayDeclare('Pod').test(uses), mayDeclareMethod('Pod').test(uses)]).toEqual([false, false]);
});

test.each([
  ['type A = T', true],
  ['type A[P any] = T', true],
  ['type A /* b */ = T', true],
  ['type (A = T)', true],
  ['type A []T', false],
  ['type A [4]T', false],
])('the prefilter for aliases, on %s', (text, passes) => {
  expect(MAY_DECLARE_ALIAS.test(text)).toBe(passes);
});

test('the skim finds the declarations of a full parse, in generated files', () => {
  let compared = 0;
  const property = fc.property(files, (text) => {
    const wanted = fullParse(text);
    fc.pre(wanted !== undefined);
    compared += wanted.length;
    expect(skimmed(text)).toEqual(wanted);
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
  expect(compared).toBeGreaterThan(1000);
});

test('the skim finds the declarations of a full parse, in the fixtures', () => {
  const texts = SOUND_FILES.map(({ text }) => text).filter((text) => fullParse(text));
  expect(texts.length).toBeGreaterThan(5);
  for (const text of texts) expect(skimmed(text)).toEqual(fullParse(text));
});

/** Parses everything, and checks that the spans nest. */
function expectSoundTrees(text: string) {
  const file = source(text);
  const strays: string[] = [];
  let previousEnd = 0;
  for (const each of file.declarations) {
    if (each.start < previousEnd) strays.push(each.kind);
    previousEnd = each.end;
    walk(file.parse(each), (node) => {
      if (node.start > node.end || !encloses(node.parent ?? each, node)) strays.push(node.kind);
    });
  }
  expect(
    file.header.imports.filter(({ end }) => end > text.length),
    text,
  ).toEqual([]);
  expect(strays, text).toEqual([]);
}

test('no truncation throws', () => {
  for (const { start, end } of source(TRAPS).declarations) {
    const lineStart = TRAPS.lastIndexOf('\n', start) + 1;
    const keyword = TRAPS[lineStart] === '\t' ? 'type (\n' : '';
    for (let cut = start; cut <= end; cut += 3) expectSoundTrees(keyword + TRAPS.slice(lineStart, cut));
  }
});

const INSERTIONS = [
  ...'{}()[],;:.*=~|"`\'\n\0😀',
  ...'/* */ := <- ... a 1 func if else for range switch select case default type var const'.split(' '),
  ...'struct interface map chan return go new import package'.split(' '),
];

test('no mutation throws', () => {
  const mutation = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...INSERTIONS));
  const texts = fc.constantFrom(TRAPS, TRAPS, ...SOUND_FILES.map(({ text }) => text));
  const property = fc.property(
    texts,
    fc.array(mutation, { minLength: 1, maxLength: 8 }),
    (text, mutations) => {
      let changed = text;
      for (const [at, removed, inserted] of mutations) {
        const start = at % (changed.length + 1);
        changed = `${changed.slice(0, start)} ${inserted} ${changed.slice(start + removed)}`;
      }
      expectSoundTrees(changed);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});

test('a line that is cut short leaves every other declaration as it was', () => {
  const property = fc.property(fc.constantFrom(...SOUND_FILES), fc.nat(), fc.nat(), (file, which, where) => {
    const index = which % file.declarations.length;
    const broken = file.declarations[index];
    const tokens = tokenize(file.text, broken).filter(({ start, end }) => start < end);
    const cut = tokens[where % tokens.length].end;
    const lineEnd = Math.min(endOfLine(file.text, cut), broken.end);
    // In a group, the next spec is the natural rest of one that ends in an operator.
    fc.pre(/^(func|type|var|const) /.test(file.text.slice(file.text.lastIndexOf('\n', broken.start) + 1)));
    fc.pre(!file.text.slice(broken.end, endOfLine(file.text, broken.end)).includes(';'));
    const after = outlines(source(file.text.slice(0, cut) + file.text.slice(lineEnd)));
    const before = outlines(file);
    const following = before.length - index - 1;
    expect(after.slice(0, index)).toEqual(before.slice(0, index));
    expect(after.slice(after.length - following)).toEqual(before.slice(index + 1));
  });
  fc.assert(property, { seed: SEED, numRuns: 1500 });
});
