// The identifiers of one spelling in a file. The text around each word picks the declarations that are parsed.

import { append, partitionPoint, remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Span } from '../../base/span';
import { isImportName } from '../../semantics/names';
import type { Ident, Node } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { detached } from '../../syntax/lexer/scanner';
import type { SourceFile } from '../../syntax/source-file';
import { signatureParts, walk } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { isWordCharacter, offsetsOfWord } from './word-filter';

/** Whether the word at an offset may be one of the wanted identifiers. It may pass too many, but never too few. */
export type WordPrefilter = (context: FileContext, declaration: Declaration, word: Span) => boolean;

const COLON_OR_COMMENT = /\s*[:/]/y;

/** `x.Name`, where `x` may be a package. */
export const isSelected: WordPrefilter = ({ file }, _, { start }): boolean => mayFollowDot(file.text, start);

/** `x.Name`, where `x` is a value or a type. */
export const isSelectedMember: WordPrefilter = (context, declaration, word): boolean =>
  isSelected(context, declaration, word) && !followsPackageName(context, declaration, word.start);

/** A selected member, or the key of a literal. */
export const isMemberOrKey: WordPrefilter = (context, declaration, word): boolean => {
  COLON_OR_COMMENT.lastIndex = word.end;
  return COLON_OR_COMMENT.test(context.file.text) || isSelectedMember(context, declaration, word);
};

/** The name in the declaration of a method. */
export const isMethodName: WordPrefilter = (_, { kind, bodyStart, end }, { start }): boolean =>
  kind === 'method' && start < (bodyStart ?? end);

export async function identifiersIn(
  context: FileContext,
  name: string,
  prefilter?: WordPrefilter,
): Promise<Ident[]> {
  const { analysis, file } = context;
  const found: Ident[] = [];
  const mentions = offsetsByDeclaration(file, name);
  analysis.log.noteMentions(file, name, bodiesAmong(mentions));
  for (const [declaration, offsets] of mentions) {
    const within = prefilter
      ? offsets.filter((start) => prefilter(context, declaration, { start, end: start + name.length }))
      : offsets;
    if (within.length === 0) continue;
    if (analysis.pacer.isDue) await analysis.pacer.yield();
    const hasOffset = ({ start, end }: Span): boolean =>
      (within[partitionPoint(within, (offset) => offset < start)] ?? end) < end;
    const collect = (root: Node): void =>
      walk(root, (node) => {
        if (!hasOffset(node)) return false;
        if (node.kind === 'ident' && node.name === name) found.push(node);
        return true;
      });
    withinLimits(() => {
      const { content } = file.parse(declaration);
      const isInSignature =
        content.kind === 'funcDecl' &&
        !hasOffset({ start: declaration.bodyStart ?? 0, end: declaration.end });
      if (isInSignature) signatureParts(content).forEach(collect);
      else collect(content);
    });
  }
  return found;
}

/** Where the declarations of a file have a word, in comments and strings too. */
export function offsetsByDeclaration(file: SourceFile, word: string): Map<Declaration, number[]> {
  const offsets = new Map<Declaration, number[]>();
  for (const offset of offsetsOfWord(file.text, word)) {
    const { declarations } = file;
    const declaration = declarations[partitionPoint(declarations, ({ end }) => end <= offset)];
    if (declaration && declaration.start <= offset) append(offsets, declaration, offset);
  }
  return offsets;
}

/** The functions that have one of these offsets in their body. */
export function bodiesAmong(offsets: ReadonlyMap<Declaration, readonly number[]>): Declaration[] {
  return [...offsets]
    .filter(([{ bodyStart = Infinity }, within]) => within.some((offset) => offset > bodyStart))
    .map(([declaration]) => declaration);
}

/** A comment may stand between a dot and its name, so the end of one, or of a line with one, counts too. */
function mayFollowDot(text: string, offset: number): boolean {
  let at = offset - 1;
  while (at > 0 && text.charCodeAt(at) <= 32) at--;
  if (text[at] === '.' || text[at] === '/') return true;
  return (
    text.slice(at, offset).includes('\n') && /\.\s*\/\//.test(text.slice(text.lastIndexOf('\n', at), at))
  );
}

/** A variable that hides an import is declared somewhere, and there no dot follows its name. */
function followsPackageName(
  { checker, file }: FileContext,
  declaration: Declaration,
  offset: number,
): boolean {
  const { text } = file;
  if (text[offset - 1] !== '.') return false;
  let start = offset - 1;
  while (isWordCharacter(text.charCodeAt(start - 1))) start--;
  const qualifier = text.slice(start, offset - 1);
  if (qualifier === '' || mayFollowDot(text, start) || !isImportName(checker, qualifier, file)) return false;
  const known = remember(alwaysQualifies, declaration, () => new Map<string, boolean>());
  return remember(known, detached(qualifier), () => {
    const code = text.slice(declaration.start, declaration.end);
    return [...offsetsOfWord(code, qualifier)].every((at) => code[at + qualifier.length] === '.');
  });
}

/** One declaration may have a word thousands of times. */
const alwaysQualifies: WeakMap<Declaration, Map<string, boolean>> = new WeakMap();
