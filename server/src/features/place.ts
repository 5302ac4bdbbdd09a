import type { Span } from '../base/span';
import type { Node } from '../syntax/ast';
import type { SourceFile } from '../syntax/source-file';
import { fileOf } from '../syntax/walk';

export interface Place extends Span {
  readonly file: SourceFile;
}

export function placeOf(node: Node): Place {
  return { file: fileOf(node), start: node.start, end: node.end };
}
