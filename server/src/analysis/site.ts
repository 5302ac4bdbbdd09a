import { partitionPoint } from '../base/collections';
import type { Span } from '../base/span';
import { encloses } from '../base/span';
import type { Node } from '../syntax/ast';
import type { Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import { rootOf, signatureParts, walk } from '../syntax/walk';

/**
 * A node as plain data. Its offsets count from its declaration, so the site of a parameter or a
 * field stays true while only the bodies of functions change.
 */
export interface Site extends Span {
  readonly path: string;
  /** The index among the file's declarations. */
  readonly declaration: number;
  readonly kind: Node['kind'];
}

export function siteOf(node: Node): Site {
  const { declaration } = rootOf(node);
  const { file, start } = declaration;
  return {
    path: file.path,
    declaration: declarationIndex(declaration),
    kind: node.kind,
    start: node.start - start,
    end: node.end - start,
  };
}

export function declarationIndex({ file, start }: Declaration): number {
  return partitionPoint(file.declarations, (each) => each.start < start);
}

export function siteKey({ path, declaration, kind, start, end }: Site): string {
  return `${path} ${declaration} ${kind} ${start} ${end}`;
}

/** Nothing where the file has changed since. Throws `LimitExceeded`. */
export function nodeOfSite(file: SourceFile, site: Site): Node | undefined {
  const declaration = file.declarations[site.declaration];
  if (!declaration) return undefined;
  const span = { start: declaration.start + site.start, end: declaration.start + site.end };
  const isSite = ({ kind, start, end }: Node): boolean =>
    kind === site.kind && start === span.start && end === span.end;
  let found: Node | undefined;
  const search = (root: Node): void =>
    walk(root, (node) => {
      if (isSite(node)) found ??= node;
      return !found && encloses(node, span);
    });
  const { content } = file.parse(declaration);
  // A site in a function's signature spares parsing its body.
  if (content.kind !== 'funcDecl' || span.start >= (declaration.bodyStart ?? 0)) search(content);
  else if (isSite(content)) found = content;
  else signatureParts(content).forEach(search);
  return found;
}
