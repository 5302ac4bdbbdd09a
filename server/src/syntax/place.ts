import type { Span } from '../base/span';
import type { Node } from './ast';
import type { SourceFile } from './source-file';
import { fileOf } from './walk';

export interface Place extends Span {
  readonly file: SourceFile;
}

export function placeOf(node: Node): Place {
  return { file: fileOf(node), start: node.start, end: node.end };
}
