// The fixes for a nil embedded field: allocate it, or leave the function where it is nil.

import { elementFor } from '../../analysis/fields/constructions';
import { assignedTo, functionAround, rootNameOf, variableOf } from '../../analysis/flow/variables';
import { encloses } from '../../base/span';
import type { TextEdit } from '../../base/text-edit';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { indentAt, lineEndOf, lineOf } from '../../edits/format/source-text';
import { Imports } from '../../edits/imports/imports';
import { requireAccessible } from '../../edits/printing/member-paths';
import { TypePrinter } from '../../edits/printing/type-printer';
import { actionOf } from '../../edits/refusal';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { pathText } from '../../semantics/members/member-text';
import { buildSignature, isType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import type { Expr, Ident, Node } from '../../syntax/ast';
import { fileOf, rootOf, textOf, withOperator } from '../../syntax/walk';
import { fieldSelector, insertion, linesAfter, linesBefore, statementOf } from './statements';

/** Gives the field a new value in the literal, the call of `new` or the declaration that leaves it nil. */
export function allocateAtOrigin(checker: Checker, origin: Expr, path: readonly Field[]): Action[] {
  const statement = statementOf(origin);
  const target = origin.kind === 'ident' ? origin : assignedTo(withOperator(origin));
  const [field, deeper] = path;
  const isKeyed = origin.kind === 'compositeLit' && origin.elements.every(({ kind }) => kind === 'keyValue');
  if (field && !deeper && isKeyed && !elementFor(origin, field))
    return allocation(checker, origin, path, (value) => {
      const [first] = origin.elements;
      const file = fileOf(origin);
      const isOwnLine = first && lineOf(file, first.start) > lineOf(file, origin.open);
      const gap = isOwnLine ? lineEndOf(file) + indentAt(file, first.start) : ' ';
      return insertion(first?.start ?? origin.open + 1, `${field.name}: ${value}${first ? `,${gap}` : ''}`);
    });
  const [type] = origin.kind === 'call' && builtinOf(checker, origin) ? origin.args : [];
  if (field && !deeper && type && isType(checker, type))
    return allocation(checker, origin, path, (value) => {
      const literal = `&${textOf(type)}{${field.name}: ${value}}`;
      // In the header of a statement, a brace would open its block.
      const isBare =
        origin.parent?.kind !== 'selector' && !(statement && ('body' in statement || 'clauses' in statement));
      return { start: origin.start, end: origin.end, text: isBare ? literal : `(${literal})` };
    });
  if (target?.kind !== 'ident' || !statement || !['assign', 'declStmt'].includes(statement.kind)) return [];
  return allocation(checker, origin, path, (value) =>
    linesAfter(statement, [`${fieldSelector(checker, target, path)} = ${value}`]),
  );
}

/** Gives the field a new value before the statement that goes through it. */
export function allocateBefore(
  checker: Checker,
  name: Ident,
  path: readonly Field[],
  nilSince: Node,
): Action[] {
  const statement = statementWithAccess(checker, name);
  if (!statement || encloses(statement, nilSince)) return [];
  return allocation(checker, name, path, (value) =>
    linesBefore(statement, [`${fieldSelector(checker, name, path)} = ${value}`]),
  );
}

/** Returns zero values before the statement that goes through the field. */
export function returnWhereNil(checker: Checker, use: Expr, path: readonly Field[]): Action[] {
  const name = rootNameOf(use);
  const [statement, func] = [name && statementWithAccess(checker, name), functionAround(use)];
  if (!name || !statement || !func) return [];
  return [
    actionOf(`Return early where ${pathText(path)} is nil`, () => {
      const imports = new Imports(checker, fileOf(use));
      const printer = new TypePrinter(imports, statement);
      const zeros = buildSignature(checker, func.type).results.map((each) => printer.zeroValue(each.type()));
      const guard = linesBefore(statement, [
        `if ${fieldSelector(checker, name, path)} == ${printer.predeclared('nil')} {`,
        `\treturn ${zeros.join(', ')}`.trimEnd(),
        '}',
      ]);
      return {
        change: changeOf(imports.file, [...imports.edits(), ...formatted(imports.file, [guard])]),
        safe: false,
      };
    }),
  ];
}

/** Only a pointer can be allocated: no one knows what an interface should hold. */
function allocation(
  checker: Checker,
  at: Expr,
  path: readonly Field[],
  edit: (value: string) => TextEdit,
): Action[] {
  const type = path.at(-1)?.type();
  if (type?.kind !== 'pointer') return [];
  return [
    actionOf(`Allocate ${pathText(path)}`, () => {
      requireAccessible(path, checker.packageOf(at));
      const imports = new Imports(checker, fileOf(at));
      const printer = new TypePrinter(imports, at);
      const edits = formatted(imports.file, [
        edit(`${printer.predeclared('new')}(${printer.type(type.element)})`),
      ]);
      return { change: changeOf(imports.file, [...imports.edits(), ...edits]), safe: false };
    }),
  ];
}

/** The statement around a variable's name, unless that statement declares it. */
function statementWithAccess(checker: Checker, name: Ident): Node | undefined {
  const [statement, variable] = [statementOf(name), variableOf(checker, name)];
  const isDeclaredWithin =
    statement && variable && rootOf(variable) === rootOf(name) && encloses(statement, variable);
  // A jump to a label would pass over what stands before it.
  return isDeclaredWithin || statement?.kind === 'labeled' ? undefined : statement;
}
