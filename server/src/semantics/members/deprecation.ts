import type { FieldDecl, FuncDecl, MethodSpec, TypeSpec } from '../../syntax/ast';
import { docComment } from '../../syntax/comments';

/** A member, or any other declaration that can have a doc comment. */
interface Documented {
  readonly declaration: FuncDecl | TypeSpec | FieldDecl | MethodSpec | undefined;
}

/** The paragraph of the doc comment that starts with `Deprecated:`, on one line. */
export function deprecationOf({ declaration }: Documented): string | undefined {
  const paragraphs = declaration ? docComment(declaration).split(/\n\s*\n/) : [];
  return paragraphs
    .map((paragraph) => paragraph.trim().replace(/\s+/g, ' '))
    .find((paragraph) => paragraph.startsWith('Deprecated:'));
}
