import type { Node } from '../syntax/ast';
import { fileOf } from '../syntax/walk';

/** A test may provoke a fault on purpose, where other code would not. */
export function isInTest(node: Node): boolean {
  return fileOf(node).path.endsWith('_test.go');
}
