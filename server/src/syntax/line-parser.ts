import { LRUCache } from 'lru-cache';
import { LIMITS } from '../base/limits';
import { complete, type Line, splitRunOn } from './lines';
import { mend } from './mends';
import { type ParseNode, parseKinds } from './parser';
import { NAME } from './scanner';

/** What stands before a line to make a file of it, for each place where lines stand. */
const OPENINGS = {
  file: [],
  block: ['{'],
  literal: [NAME, '=', NAME, '{'],
  struct: ['type', NAME, 'struct', '{'],
  interface: ['type', NAME, 'interface', '{'],
  switch: ['switch', '{'],
  typeSwitch: ['switch', NAME, '.', '(', 'type', ')', '{'],
  select: ['select', '{'],
} as const;

export type Place = keyof typeof OPENINGS;

/** The nodes index the tokens. A line that could not be parsed has none. */
export interface ParsedLine {
  readonly tokens: Line;
  readonly nodes: readonly ParseNode[];
}

/** Bounded in characters of the keys, each of which stands for some 50 bytes of tree. */
const shapes: LRUCache<string, readonly ParseNode[]> = new LRUCache({
  maxSize: 250_000,
  maxEntrySize: 500,
  sizeCalculation: (_, key) => key.length,
});

/** Parses the lines of one signature, body or spec, all under one time limit. */
export class LineParser {
  private readonly deadline: number = performance.now() + LIMITS.parseSeconds * 1000;
  /** Whether any line so far was broken. */
  repaired: boolean = false;

  constructor(private readonly text: string) {}

  /** Several results come of a broken line that had run into the next. */
  parse(line: Line, place: Place): ParsedLine[] {
    const exact = this.exactly(line, place);
    if (exact) return [exact];
    this.repaired = true;
    // A field or method that had to be completed might become any other, so it counts as lost.
    const isMember = place === 'struct' || place === 'interface';
    return splitRunOn(this.text, line, isMember).map(
      (piece) =>
        this.exactly(piece, place) ??
        (isMember ? undefined : this.exactly(complete(piece), place)) ?? { tokens: piece, nodes: [] },
    );
  }

  exactly(line: Line, place: Place): ParsedLine | undefined {
    const tokens = mend(this.text, line, place === 'interface');
    let shape: string = place;
    for (const { kind, isBad } of tokens) {
      shape += ` ${kind}`;
      this.repaired ||= isBad;
    }
    let nodes = shapes.get(shape);
    if (!nodes) {
      nodes = this.parseShape(tokens, place);
      shapes.set(shape, nodes);
    }
    return nodes.length > 0 ? { tokens, nodes } : undefined;
  }

  private parseShape(tokens: Line, place: Place): ParseNode[] {
    const opening: readonly string[] = OPENINGS[place];
    const kinds = opening.concat(
      tokens.map(({ kind }) => kind),
      place === 'file' ? [';'] : ['}', ';'],
    );
    const nodes: ParseNode[] = [];
    const collect = (node: ParseNode): void => {
      const isInLine = node.first >= 0 && node.last < tokens.length && node.type !== 'statement_list';
      if (isInLine) nodes.push(node);
      else node.children.forEach(collect);
    };
    const tree = parseKinds(kinds, -opening.length, this.deadline);
    if (tree) collect(tree);
    return nodes;
  }
}
