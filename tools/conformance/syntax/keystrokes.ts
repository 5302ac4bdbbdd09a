// The states that a file goes through while someone types in it.

import { append } from '../../../server/src/base/collections';
import type { Node } from '../../../server/src/syntax/ast';
import { endOfLine, startOfLine } from '../../../server/src/syntax/lexer/scanner';
import { tokenize } from '../../../server/src/syntax/lexer/tokens';
import type { SourceFile } from '../../../server/src/syntax/source-file';
import { walk } from '../../../server/src/syntax/walk';

/** Gives a whole number below the bound. */
export type Random = (bound: number) => number;

export interface Keystroke {
  readonly action: string;
  /** The text that is replaced. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Lines to type, by where they go. They declare no name that real code uses, so they change no answer. */
const NEW_LINES = {
  statement: [
    'zz := yy.Field.Method(xx, "some text", ww[1])',
    'zz := &yy.T{A: 1, B: []int{2}}',
    'zz = `raw text` + yy',
    "yy.Call(zz, 'c') /* a note */",
    '/* a note */',
    'if zz, vv := yy.Get(xx); zz != nil && yy {',
    'for _, zz := range yy.List() {',
    'for zz := 0; zz < len(yy); zz++ {',
    'switch zz := yy.(type) {',
    'select {',
    'go func(zz int) {',
    'defer yy.Close()',
    'var zz map[string]struct{ yy int }',
    'const zz = 1',
    'type zz struct {',
    'return zz, yy.Errorf("text: %w", xx)',
    'zz <- yy',
  ],
  declaration: [
    'func zz(yy int, xx ...string) (ww []int, vv error) {',
    'func (yy *Zz) Method[T any](xx T) func() {',
    'type Zz[T any] struct {',
    'type Zz interface {',
    'var zz = map[string]yy.T{"key": {1}}',
    'var zz = yy.New(`raw text`)',
    'const (',
    'import "zz/yy"',
    '/* a note */',
  ],
  clause: ['case zz, yy.T:', 'case zz := <-yy:', 'default:'],
  element: ['zz.Field,', 'Zz: yy.New("text", 1),', 'Zz: []yy.T{{1}},'],
  field: ['zz, yy map[string]*xx.T `json:"zz"`', 'zz func(int) struct{}'],
  spec: ['zz = yy.New("text", xx{1})'],
} as const;

type LineKind = keyof typeof NEW_LINES;

function lineKindOf({ kind, parent }: Node, text: string): LineKind | undefined {
  if (kind === 'fieldDecl') return 'field';
  if (parent?.kind === 'compositeLit') return 'element';
  if (kind === 'caseClause' || kind === 'commClause') return 'clause';
  if (parent?.kind === 'block') return 'statement';
  if (kind !== 'root') return undefined;
  return text.startsWith('func') ? 'declaration' : 'spec';
}

/** The starts of the lines before which each kind of line could be typed. */
export function placesIn(file: SourceFile): Map<LineKind, number[]> {
  const places = new Map<LineKind, number[]>();
  for (const declaration of file.declarations) {
    walk(file.parse(declaration), (node) => {
      const start = startOfLine(file.text, node.start);
      const place = lineKindOf(node, file.text.slice(node.start, node.start + 4));
      if (!place || file.text.slice(start, node.start).trim() !== '') return;
      append(places, place, start);
    });
  }
  return places;
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  const item = items[random(items.length)];
  if (item === undefined) throw new Error('there is nothing to pick');
  return item;
}

/** The end of one of the line's tokens, or the middle of a string or comment. */
function cutIn(text: string, start: number, random: Random): number {
  const end = endOfLine(text, start);
  const ends = tokenize(text, { start, end }).map((token) => token.end);
  const middles = [...text.slice(start, end).matchAll(/["`']\w|\/\* \w/g)];
  return pick([end, ...ends, ...middles.map((match) => start + match.index + match[0].length)], random);
}

export function typeNewLine(
  text: string,
  place: LineKind,
  start: number,
  indents: boolean,
  random: Random,
): Keystroke {
  const line = pick<string>(NEW_LINES[place], random);
  const indentation = indents ? /^[ \t]*/.exec(text.slice(start, start + 200))?.[0] : '';
  const typed = `${indentation}${line.slice(0, cutIn(line, 0, random))}\n`;
  return { action: `new ${place}`, start, end: start, text: typed };
}

export function cutLine(text: string, start: number, random: Random): Keystroke {
  return { action: 'cut line', start: cutIn(text, start, random), end: endOfLine(text, start), text: '' };
}
