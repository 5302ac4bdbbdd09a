// Gives a shallow copy its own copy of what an embedded pointer points to.

import { functionAround } from '../../analysis/flow/variables';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { requireAccessible } from '../../edits/printing/member-paths';
import { actionOf, Refusal } from '../../edits/refusal';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { pathText } from '../../semantics/members/member-text';
import type { Field } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Ident } from '../../syntax/ast';
import { fileOf, walk } from '../../syntax/walk';
import { holdsLock } from '../methods/receiver';
import { fieldSelector, linesAfter, linesBefore, statementOf } from './statements';

export function copyPointee(checker: Checker, copy: Ident, path: readonly Field[]): Action[] {
  const func = functionAround(copy);
  const isReceiver = copy.parent?.kind === 'param';
  const statement = isReceiver ? func?.body?.statements[0] : statementOf(copy);
  const field = path.at(-1);
  if (!func || !statement || !field || !(isReceiver || ['assign', 'declStmt'].includes(statement.kind)))
    return [];
  return [
    actionOf(`Copy ${pathText(path)} too`, () => {
      requireAccessible(path, checker.packageOf(copy));
      const pointee = dereference(field.type());
      if (pointee.kind === 'named' && holdsLock(checker, pointee))
        throw new Refusal(`${field.name} holds a lock, which must not be copied`);
      const taken = new Set<string>();
      walk(func, (node) => {
        if (node.kind === 'ident') taken.add(node.name);
      });
      let name = `${field.name.charAt(0).toLowerCase()}${field.name.slice(1)}Copy`;
      while (taken.has(name)) name += '_';
      const pointer = fieldSelector(checker, copy, path);
      const lines = [`${name} := *${pointer}`, `${pointer} = &${name}`];
      const file = fileOf(copy);
      return {
        change: changeOf(file, formatted(file, [(isReceiver ? linesBefore : linesAfter)(statement, lines)])),
        safe: false,
      };
    }),
  ];
}
