// The shape of a line is the kinds of its tokens. Shapes repeat so much that their trees are kept, and
// a call's arguments are shapes of their own, since it is mostly they that make a line unlike any other.

import { LRUCache } from 'lru-cache';
import { NAME } from '../lexer/scanner';
import { isCloser, isOpener } from '../lexer/tokens';
import { type ParseNode, parseKinds } from './parser';

/** What stands before and behind a line to make a file of it, for each place where lines stand. */
const SURROUNDINGS = {
  file: [[], []],
  block: [['{'], ['}']],
  literal: [[NAME, '=', NAME, '{'], ['}']],
  argument: [[NAME, '=', NAME, '(', NAME, ','], [')']],
  struct: [['type', NAME, 'struct', '{'], ['}']],
  interface: [['type', NAME, 'interface', '{'], ['}']],
  switch: [['switch', '{'], ['}']],
  typeSwitch: [['switch', NAME, '.', '(', 'type', ')', '{'], ['}']],
  select: [['select', '{'], ['}']],
} as const;

export type LineContext = keyof typeof SURROUNDINGS;

type Kinds = readonly { readonly kind: string }[];

interface Shape {
  readonly place: LineContext;
  readonly kinds: readonly string[];
  readonly nodes: readonly ParseNode[];
}

/** The tokens between the parentheses of a call. */
interface ArgumentList {
  readonly first: number;
  /** The index of the comma or parenthesis behind each argument. */
  readonly ends: number[];
}

/** A longer line seldom comes again, and its tree may be too deep to copy. */
const LONGEST_KEPT = 200;

/** By hash. Bounded in tokens, each of which stands for some 100 bytes of tree. */
let shapes: LRUCache<number, Shape> = shapeCache(15_000);

/** For a run that parses megabytes, and then ends. */
export function keepMoreShapes(): void {
  shapes = shapeCache(600_000);
}

function shapeCache(maxSize: number): LRUCache<number, Shape> {
  return new LRUCache({
    maxSize,
    maxEntrySize: LONGEST_KEPT,
    sizeCalculation: ({ kinds }) => kinds.length + 2,
  });
}

/** Deeper calls are parsed in one piece, since each level copies the trees below it. */
const MOST_SPLIT_LEVELS = 4;

/** The trees of a line, which index its tokens. None where it has an error. */
export function parseShape(
  line: Kinds,
  place: LineContext,
  deadline: number,
  level: number = 0,
): readonly ParseNode[] {
  let hash = place.length;
  for (const { kind } of line) {
    hash =
      Math.imul(hash, 16_777_619) ^
      (kind.charCodeAt(0) + (kind.charCodeAt(kind.length - 1) << 7) + (kind.length << 14));
  }
  // Larger integers would be allocated.
  hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
  const known = shapes.get(hash);
  if (known && isShapeOf(known, line, place)) return known.nodes;
  const kinds = line.map(({ kind }) => kind);
  const holdsCalls = place === 'block' || place === 'literal' || place === 'argument';
  const maySplit = holdsCalls && level < MOST_SPLIT_LEVELS && line.length < LONGEST_KEPT;
  const nodes =
    (maySplit && parseInParts(line, place, deadline, level + 1)) || parseWhole(kinds, place, deadline);
  shapes.set(hash, { place, kinds, nodes });
  return nodes;
}

function isShapeOf({ place, kinds }: Shape, line: Kinds, wanted: LineContext): boolean {
  if (place !== wanted || kinds.length !== line.length) return false;
  for (let at = 0; at < kinds.length; at++) if (kinds[at] !== line[at]?.kind) return false;
  return true;
}

function parseWhole(kinds: readonly string[], place: LineContext, deadline: number): ParseNode[] {
  const [before, behind]: readonly [readonly string[], readonly string[]] = SURROUNDINGS[place];
  const nodes: ParseNode[] = [];
  const collect = (node: ParseNode): void => {
    const isInLine = node.first >= 0 && node.last < kinds.length && node.type !== 'statement_list';
    if (isInLine) nodes.push(node);
    else node.children.forEach(collect);
  };
  // A negated zero is no integer, and would have V8 allocate every index of every tree.
  const tree = parseKinds(before.concat(kinds, behind, ';'), 0 - before.length, deadline);
  if (tree) collect(tree);
  return nodes;
}

/** The outermost parentheses that follow a name, and hold more than one token. */
function argumentListsIn(line: Kinds): ArgumentList[] {
  const lists: ArgumentList[] = [];
  let list: ArgumentList | undefined;
  let depth = 0;
  line.forEach(({ kind }, at) => {
    if (!list) {
      const holdsMore = line[at + 1]?.kind !== ')' && line[at + 2]?.kind !== ')';
      if (kind === '(' && line[at - 1]?.kind === NAME && holdsMore) list = { first: at + 1, ends: [] };
    } else if (depth === 0 && (kind === ',' || kind === ')')) {
      list.ends.push(at);
      if (kind === ',') return;
      lists.push(list);
      list = undefined;
    } else if (isOpener(kind)) depth++;
    else if (isCloser(kind)) depth--;
  });
  return lists;
}

/** Parses the line with one name in each argument list. Nothing unless the grammar takes each for a call's. */
function parseInParts(
  line: Kinds,
  place: LineContext,
  deadline: number,
  level: number,
): ParseNode[] | undefined {
  const lists = argumentListsIn(line);
  if (lists.length === 0) return undefined;
  /** For each token of the shorter line, its index in the whole one. */
  const origins: number[] = [];
  const pending = new Map<number, ParseNode[]>();
  let next = 0;
  for (const { first, ends } of lists) {
    while (next <= first) origins.push(next++);
    next = ends.at(-1) ?? next;
    const parsed: ParseNode[] = [];
    let start = first;
    for (const end of ends) {
      if (start === end && end === next) break;
      const [node] = parseShape(line.slice(start, end), 'argument', deadline, level);
      if (!node) return undefined;
      parsed.push(shifted(node, start));
      start = end + 1;
    }
    pending.set(first, parsed);
  }
  while (next < line.length) origins.push(next++);

  const shorter = origins.map((origin) =>
    pending.has(origin) ? { kind: NAME } : (line[origin] ?? { kind: '' }),
  );
  const restore = ({ type, first, last, children }: ParseNode): ParseNode => {
    const origin = origins[first] ?? first;
    const parsed = type === 'argument_list' ? pending.get(origin + 1) : undefined;
    if (parsed) pending.delete(origin + 1);
    return {
      type,
      first: origin,
      last: origins[last] ?? last,
      children: parsed?.slice() ?? mapped(children, restore),
    };
  };
  const nodes = parseShape(shorter, place, deadline, MOST_SPLIT_LEVELS).map(restore);
  return pending.size === 0 ? nodes : undefined;
}

function shifted({ type, first, last, children }: ParseNode, by: number): ParseNode {
  return {
    type,
    first: first + by,
    last: last + by,
    children: mapped(children, (child) => shifted(child, by)),
  };
}

/** Leaves share their empty list. */
function mapped(children: ParseNode[], change: (child: ParseNode) => ParseNode): ParseNode[] {
  return children.length === 0 ? children : children.map(change);
}
