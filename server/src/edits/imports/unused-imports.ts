// The imports that lose their last use when the types of nested literals go.

import type { TextEdit } from '../../base/text-edit';
import type { Checker } from '../../semantics/checker';
import { keyAccess } from '../../semantics/expressions/selections';
import { entityOf } from '../../semantics/names';
import { findLocal } from '../../semantics/scopes';
import { type Field, isExported } from '../../semantics/types/types';
import type { Expr, Ident, Node } from '../../syntax/ast';
import { commentsIn } from '../../syntax/comments';
import type { ImportSpec } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf, textOf, walk } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import { attempt, Refusal } from '../refusal';
import { importEdits } from './import-edits';

export interface DroppedType {
  readonly type: Expr;
  /** The embedded field that has this type. */
  readonly field: Field;
}

/** The directives that need an import without naming it. */
const DIRECTIVES: Readonly<Record<string, string>> = { embed: '//go:embed', unsafe: '//go:linkname' };

/** An import whose package might leave the program, and take its `init` along, stays as a blank one. */
export function unusedImportEdits(
  checker: Checker,
  file: SourceFile,
  dropped: readonly DroppedType[],
): TextEdit[] {
  const words = new Map<ImportSpec, string>();
  const stillLinked = new Set<ImportSpec>();
  for (const { type, field } of dropped) {
    walk(type, (node) => {
      const spec = node.kind === 'ident' ? importBehind(checker, file, node) : undefined;
      if (!spec) return;
      words.set(spec, spec.name === '.' ? '' : textOf(node));
      if (isLinkedBy(checker, file, spec, field)) stillLinked.add(spec);
    });
  }
  const gone = new Set<Node>(dropped.map(({ type }) => type));
  const unused = [...words]
    .filter(([spec, word]) => !isUsed(checker, file, spec, word, gone))
    .map(([spec]) => spec);
  const blank = unused
    .filter((spec) => {
      const directive = Object.hasOwn(DIRECTIVES, spec.path) ? DIRECTIVES[spec.path] : undefined;
      return directive ? hasDirective(file, directive) : !stillLinked.has(spec);
    })
    .map(({ path }) => ({ path, name: '_' }));
  return importEdits(file, blank, unused);
}

function hasDirective({ text }: SourceFile, directive: string): boolean {
  return commentsIn(text, { start: 0, end: text.length }).some(({ start }) =>
    text.startsWith(directive, start),
  );
}

/** The struct that embeds the field stays in the program, and so does all that its file imports. */
function isLinkedBy(checker: Checker, file: SourceFile, { path }: ImportSpec, field: Field): boolean {
  const target = checker.program.resolveImport(file, path);
  const declaring = fileOf(field.declaration);
  return (
    target === field.package ||
    (declaring !== file && declaring.header.imports.some((spec) => spec.path === path))
  );
}

/** Code that cannot be read counts as a use if it holds the word. */
function isUsed(
  checker: Checker,
  file: SourceFile,
  spec: ImportSpec,
  word: string,
  gone: ReadonlySet<Node>,
): boolean {
  return file.declarations.some((declaration) => {
    if (!file.text.slice(declaration.start, declaration.end).includes(word)) return false;
    let used = false;
    const outcome = attempt(() =>
      walk(file.parse(declaration), (node) => {
        if (node.kind === 'badExpr' || node.kind === 'badStmt') used ||= textOf(node).includes(word);
        if (node.kind === 'ident' && !gone.has(node) && (!word || node.name === word))
          used ||= importBehind(checker, file, node) === spec;
        return !used && !gone.has(node);
      }),
    );
    return used || outcome instanceof Refusal;
  });
}

function importBehind(checker: Checker, file: SourceFile, name: Ident): ImportSpec | undefined {
  if (!isReference(checker, name)) return undefined;
  const entity = entityOf(checker, name);
  if (entity?.kind === 'package') return entity.spec;
  if (!isExported(name.name) || findLocal(checker, name.name, name, name.start)) return undefined;
  return file.header.imports.find((spec) => {
    const target = spec.name === '.' ? checker.program.resolveImport(file, spec.path) : undefined;
    return target && !isUnresolved(target) && target.declarationsNamed(name.name).length > 0;
  });
}

/** Whether the name is looked up in a scope, rather than declared or looked up in a type. */
function isReference(checker: Checker, name: Ident): boolean {
  const { parent } = name;
  if (!parent) return false;
  if (parent.kind === 'selector') return parent.operand === name;
  if (parent.kind === 'keyValue') return parent.key !== name || !keyAccess(checker, parent);
  if (parent.kind === 'assign' || parent.kind === 'range') {
    const defines = parent.kind === 'range' ? parent.defines : parent.operator === ':=';
    return !defines || !parent.left.includes(name);
  }
  if (parent.kind === 'typeSwitch') return parent.binding !== name;
  return !('names' in parent ? parent.names.includes(name) : 'name' in parent && parent.name === name);
}
