import { encloses } from '../../base/span';
import type { Node } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';

/** Whether a node runs only in one arm of an `if` or a `switch` on values. The statements around `since` do not count. */
export function isInBranch(node: Node, since?: Node): boolean {
  const statement = enclosing(node, 'if', 'switch');
  if (!statement || (since && encloses(statement, since))) return false;
  const head = [statement.init, statement.kind === 'if' ? statement.condition : statement.tag];
  return !head.some((each) => each && encloses(each, node)) || isInBranch(statement, since);
}
