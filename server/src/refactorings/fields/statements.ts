// Adds statements beside another.

import { isInterface } from '../../analysis/dynamic-types';
import type { TextEdit } from '../../base/text-edit';
import { indentAt, lineEndOf, lineOf } from '../../edits/format/source-text';
import { writablePath } from '../../edits/printing/member-paths';
import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { typeOfVariable } from '../../semantics/expressions/variables';
import type { Field } from '../../semantics/types/types';
import type { Ident, Node } from '../../syntax/ast';
import { fileOf } from '../../syntax/walk';

/** The statement around a node, where it stands in a list of statements and so can have neighbours. */
export function statementOf(node: Node): Node | undefined {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if ('statements' in parent && parent.statements.some((each) => each === inner)) return inner;
  }
  return undefined;
}

export function linesBefore(statement: Node, lines: readonly string[]): TextEdit {
  const file = fileOf(statement);
  const lineBreak = lineEndOf(file) + indentAt(file, statement.start);
  return insertion(statement.start, lines.map((line) => line + lineBreak).join(''));
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function fieldSelector(checker: Checker, name: Ident, path: readonly Field[]): string {
  const type =
    name.parent?.kind === 'param' ? typeOfVariable(checker, name, undefined) : typeOf(checker, name);
  if (isInterface(checker, type)) throw new Refusal(`${name.name} is an interface, which has no fields`);
  return [name.name, ...writablePath(checker, type, path, checker.packageOf(name))].join('.');
}

export function linesAfter(statement: Node, lines: readonly string[]): TextEdit {
  const file = fileOf(statement);
  const lineBreak = lineEndOf(file) + indentAt(file, statement.start);
  // A comment at the end of the line stays with its statement.
  const lineEnd = file.lines.lineEnd(lineOf(file, statement.end));
  const isComment = file.text.slice(statement.end, lineEnd).trimStart().startsWith('//');
  return insertion(isComment ? lineEnd : statement.end, lines.map((line) => lineBreak + line).join(''));
}
