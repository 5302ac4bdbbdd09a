// From the operand of `embedsight type` to a type.

import { dirname, join } from 'node:path';
import { type Subject, subjectOf } from '../../ide/type-view/subject';
import { Checker } from '../../semantics/checker';
import { packageMember } from '../../semantics/names';
import { declaredType } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import { isExported, type Type } from '../../semantics/types/types';
import { PREDECLARED_TYPES } from '../../semantics/types/universe';
import type { Node } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { walk } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import { unresolvedText } from '../../workspace/program';
import type { Workspace } from '../../workspace/workspace';
import { CommandError } from '../command';
import { loadFile } from '../open-workspace';
import { TypeFinder } from './type-finder';

export interface NamedType {
  readonly checker: Checker;
  readonly subject: Subject;
  /** A file of the build in which the type was read. */
  readonly file: SourceFile;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{Nd}_]*`;
const OPERAND = String.raw`^(?:([^[\]]+)\.)?(${NAME})(\[.*\])?$`;
const QUALIFIED_NAME = String.raw`((?:\.\.?/|[\p{L}_])[\p{L}\d_./~-]*)\.(${NAME})`;

/** Throws `CommandError`. */
export function typeNamed(workspace: Workspace, operand: string, isInProject: boolean): NamedType {
  const [, qualifier, name, typeArguments] = new RegExp(OPERAND, 'u').exec(operand) ?? [];
  if (!name) throw new CommandError(`${JSON.stringify(operand)} is not of the form [PACKAGE.]NAME`);
  const snapshot = workspace.snapshot();
  const finder = new TypeFinder(snapshot, isInProject);
  const isPredeclared =
    !qualifier &&
    PREDECLARED_TYPES.has(name) &&
    !finder.here().some((path) => finder.typesIn(path, name).includes(name));
  if (isPredeclared) return evaluate(workspace, finder, operand, undefined);

  const path = finder.find(qualifier, name);
  const { program, file } = loadFile(snapshot, path);
  const pkg = program.packageOf(file);
  if (typeArguments)
    return evaluate(
      workspace,
      finder,
      operand,
      (pkg.origin === 'workspace' && !qualifier) || !isExported(name) || isTestFile(path) ? path : undefined,
    );
  const checker = new Checker(program);
  const entity = packageMember(pkg, name, file);
  if (entity?.kind !== 'typeName') {
    throw new CommandError(
      entity?.kind === 'unknown' ? unresolvedText(entity.unresolved) : `${operand} is not a type`,
    );
  }
  return { checker, file, subject: subjectOf(known(declaredType(checker, entity.spec), operand)) };
}

/**
 * Has the checker read the type in a file that exists only in memory: beside `neighbour`, or else in the
 * working folder. Each qualified name gets an import there.
 */
function evaluate(
  workspace: Workspace,
  finder: TypeFinder,
  operand: string,
  neighbour: string | undefined,
): NamedType {
  const snapshot = workspace.snapshot();
  const host = neighbour ?? finder.here().find((path) => !isTestFile(path) && finder.isInBuild(path));
  const directory = host ? dirname(host) : process.cwd();
  const imports: string[] = [];
  const expression = operand.replace(
    new RegExp(QUALIFIED_NAME, 'gu'),
    (_, qualifier: string, name: string) => {
      const { program, file } = loadFile(snapshot, finder.find(qualifier, name));
      const pkg = program.packageOf(file);
      if (pkg.directory === directory) return name;
      imports.push(`import _${imports.length} ${JSON.stringify(pkg.importPath)}`);
      return `_${imports.length - 1}.${name}`;
    },
  );
  const path = join(directory, host && isTestFile(host) ? 'embedsight-query_test.go' : 'embedsight-query.go');
  const clause = `package ${(host && finder.headerOf(host).packageName) ?? 'main'}`;
  workspace.setBuffer(path, [clause, ...imports, `var _ ${expression}`, ''].join('\n'));
  const { program, file } = loadFile(workspace.snapshot(), path);
  workspace.closeBuffer(path);

  const checker = new Checker(program);
  const [declaration, surplus] = file.declarations;
  const content = declaration && !surplus ? file.parse(declaration).content : undefined;
  if (content?.kind !== 'valueSpec' || !content.type || content.values.length > 0)
    throw new CommandError(`${operand} is not a type as Go writes it`);
  walk(content.type, (node: Node) => {
    const isName = node.kind === 'selector' || (node.kind === 'ident' && node.parent?.kind !== 'selector');
    if (node.kind === 'index' || node.kind === 'badExpr' || (isName && !isOperandOrName(node)))
      known(resolveType(checker, node), operand);
  });
  return { checker, file, subject: subjectOf(resolveType(checker, content.type)) };
}

/** A generic type is no type without its arguments, and neither is the name of a field or a parameter. */
function isOperandOrName(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'index') return parent.operand === node;
  if (parent?.kind === 'arrayType') return parent.length === node;
  return (
    (parent?.kind === 'fieldDecl' || parent?.kind === 'param' || parent?.kind === 'methodSpec') &&
    parent.type !== node
  );
}

function known(type: Type, operand: string): Type {
  if (type.kind === 'unknown') throw new CommandError(`${operand}: ${unresolvedText(type.unresolved)}`);
  return type;
}
