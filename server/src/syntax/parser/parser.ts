import { Language, Parser, type ParseState, type TreeCursor } from 'web-tree-sitter';
import { LIMITS, LimitExceeded } from '../../base/limits';
import { NAME } from '../lexer/scanner';

/** A named node of tree-sitter's tree, copied out so that the tree can be deleted. */
export interface ParseNode {
  readonly type: string;
  /** The index of its first token. */
  readonly first: number;
  /** The index of its last token. */
  last: number;
  children: ParseNode[];
}

interface NodeType {
  readonly name: string;
  readonly shape: 'punctuation' | 'leaf' | 'branch';
}

interface Loaded {
  readonly parser: Parser;
  /** By tree-sitter's number for the type. */
  readonly types: readonly NodeType[];
}

const LEAF = /identifier$|^(?:int|interpreted_string)_literal$|^label_name$/;
const NO_CHILDREN: ParseNode[] = [];

let loaded: Loaded | undefined;

/** Takes the bytes of web-tree-sitter.wasm and tree-sitter-go.wasm. */
export async function loadParser(wasm: { runtime: Uint8Array; grammar: Uint8Array }): Promise<void> {
  if (loaded) return;
  // A failure is thrown too, and would otherwise be printed three times.
  await Parser.init({ wasmBinary: wasm.runtime, printErr: () => {} });
  const language = await Language.load(wasm.grammar);
  const types = Array.from(language.types, (name: string | undefined, id): NodeType => {
    if (name === undefined || !language.nodeTypeIsNamed(id)) return { name: '', shape: 'punctuation' };
    return { name, shape: LEAF.test(name) ? 'leaf' : 'branch' };
  });
  loaded = { parser: new Parser().setLanguage(language), types };
}

/**
 * The tree of some tokens, numbered from `first`, or nothing where they hold any error:
 * tree-sitter's own recovery guesses.
 *
 * It is given the tokens' kinds and not their text. Each leaf is then the next token, so no position
 * has to be fetched from wasm, and the tree serves for all code of the same shape.
 */
export function parseKinds(kinds: readonly string[], first: number, deadline: number): ParseNode | undefined {
  if (!loaded) throw new Error('the parser is not loaded');
  const { parser, types } = loaded;
  // The binding's types say that the callback returns nothing, but `true` stops the parse.
  const progressCallback = ({ hasError }: ParseState): boolean => hasError || performance.now() > deadline;
  const tree = parser.parse(kinds.join(' '), null, { progressCallback });
  if (!tree) parser.reset();
  try {
    if (performance.now() > deadline) {
      throw new LimitExceeded(`the declaration takes more than ${LIMITS.parseSeconds} s to parse`);
    }
    if (!tree || tree.rootNode.hasError) return undefined;
    const cursor = tree.walk();
    const root = copyTree(cursor, types, first);
    cursor.delete();
    // Out of their place, the grammar reads `<-` as two tokens and a keyword as a name.
    const isName = ({ first: token }: ParseNode): boolean => kinds[token - first] === NAME;
    return root.last === first + kinds.length - 1 && everyName(root, isName) ? root : undefined;
  } finally {
    tree?.delete();
  }
}

function everyName(root: ParseNode, holds: (name: ParseNode) => boolean): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.children === NO_CHILDREN && !node.type.endsWith('literal') && !holds(node)) return false;
    for (const child of node.children) pending.push(child);
  }
  return true;
}

function copyTree(cursor: TreeCursor, types: readonly NodeType[], first: number): ParseNode {
  let parent: ParseNode = { type: 'source_file', first, last: first, children: [] };
  const ancestors: ParseNode[] = [];
  if (!cursor.gotoFirstChild()) return parent;
  for (let token = first; ; token++) {
    let type = types[cursor.nodeTypeId];
    while (type?.shape === 'branch') {
      const node: ParseNode = { type: type.name, first: token, last: token, children: [] };
      parent.children.push(node);
      ancestors.push(parent);
      parent = node;
      cursor.gotoFirstChild();
      type = types[cursor.nodeTypeId];
    }
    if (type?.shape === 'leaf') {
      parent.children.push({ type: type.name, first: token, last: token, children: NO_CHILDREN });
    }
    while (!cursor.gotoNextSibling()) {
      parent.last = token;
      // A copy has its capacity trimmed, which counts where trees are cached.
      parent.children = parent.children.slice();
      const grandparent = ancestors.pop();
      if (!grandparent) return parent;
      parent = grandparent;
      cursor.gotoParent();
    }
  }
}
