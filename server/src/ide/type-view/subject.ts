// Which type a place in the source asks about.

import type { Body } from '../../analysis/index/type-syntax';
import { qualified } from '../../analysis/index/type-syntax';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { entityOf, packageMember } from '../../semantics/names';
import { declaredType, underlying } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Qualifier } from '../../semantics/types/type-text';
import { typeText } from '../../semantics/types/type-text';
import { dereference, type Type, type TypeName } from '../../semantics/types/types';
import type { Ident, Node } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { enclosing, nodeAt, specOf } from '../../syntax/walk';
import type { Package } from '../../workspace/program';

/** The type that a view is about. */
export interface Subject {
  readonly type: Type;
  /** The name by which it was asked for, which may be an alias. An unnamed type has none. */
  readonly symbol: TypeName | undefined;
  /** The package whose names are printed without a qualifier. */
  readonly localPackage: Package | undefined;
}

export function subjectOf(type: Type, fallbackPackage?: Package): Subject {
  const alias = 'alias' in type ? type.alias : undefined;
  const symbol = alias?.symbol ?? (type.kind === 'named' ? type.symbol : undefined);
  return { type, symbol, localPackage: symbol ? symbol.package : fallbackPackage };
}

/** `Box[int]`, with its package's name unless that is `from`. */
export function subjectText({ type }: Subject, from: Package | Qualifier | undefined): string {
  return typeText(type, from);
}

/** Whether it has type arguments other than its own parameters. */
export function isInstance({ type }: Subject): boolean {
  const instance = ('alias' in type && type.alias) || (type.kind === 'named' ? type : undefined);
  return instance?.args.some(({ kind }) => kind !== 'typeParam') ?? false;
}

/** The type that a name declares or denotes, with the type arguments that follow it. */
export function typeNamedBy(checker: Checker, name: Ident): Type | undefined {
  const { parent } = name;
  if (parent?.kind === 'typeSpec' && parent.name === name) return declaredType(checker, parent);
  if (!parent || declares(parent, name)) return undefined;
  const written = qualified(name);
  const entity = entityOf(checker, written);
  if (entity?.kind === 'predeclared') {
    const type = resolveType(checker, written);
    return type.kind === 'unknown' ? undefined : type;
  }
  if (entity?.kind !== 'typeName') return undefined;
  const outer = written.parent;
  const isInstantiated = outer?.kind === 'index' && outer.operand === written;
  return isInstantiated ? resolveType(checker, outer) : declaredType(checker, entity.spec);
}

/** The type whose body this is: the declared one, or else an unnamed one. */
export function subjectWithBody(checker: Checker, body: Body): Subject {
  const spec = specOf(body);
  return subjectOf(spec ? declaredType(checker, spec) : resolveType(checker, body), checker.packageOf(body));
}

/**
 * The type that is named at the offset, or that of the value there, or else the one that is declared
 * around it, or the receiver's. Only the first may be other than a struct or an interface.
 */
export function subjectNear(checker: Checker, file: SourceFile, offset: number): Subject | undefined {
  const node = nodeAt(file, offset);
  if (!node) return undefined;
  const localPackage = checker.packageOf(node);
  const named = node.kind === 'ident' ? typeNamedBy(checker, node) : undefined;
  if (named && named.kind !== 'basic') return subjectOf(named, localPackage);
  const body = isBody(node) ? node : enclosing(node, 'structType', 'interfaceType');
  if (body) return subjectWithBody(checker, body);
  const spec = enclosing(node, 'typeSpec');
  if (spec) return subjectOf(declaredType(checker, spec), localPackage);
  const type = node.kind === 'ident' ? typeOfName(checker, node) : undefined;
  const { kind } = type ? underlying(checker, dereference(type)) : { kind: 'none' };
  return type && (kind === 'struct' || kind === 'interface')
    ? subjectOf(dereference(type), localPackage)
    : undefined;
}

/** The type at a place that was noted before an edit. Where another stands there now, the name decides. */
export function subjectAgain(
  checker: Checker,
  file: SourceFile,
  offset: number,
  name: string | undefined,
): Subject | undefined {
  const subject = subjectNear(checker, file, offset);
  if (!name || subject?.symbol?.name === name) return subject;
  const entity = packageMember(checker.program.packageOf(file), name, file);
  return entity?.kind === 'typeName' ? subjectOf(declaredType(checker, entity.spec)) : undefined;
}

function isBody(node: Node): node is Body {
  return node.kind === 'structType' || node.kind === 'interfaceType';
}

/** A method's name stands for its receiver, and a member's for the value that has it. */
function typeOfName(checker: Checker, name: Ident): Type | undefined {
  const { parent } = name;
  if (parent?.kind === 'funcDecl') return parent.receiver && resolveType(checker, parent.receiver.type);
  if (parent?.kind === 'param' && parent.names.includes(name)) return resolveType(checker, parent.type);
  if (parent?.kind === 'keyValue' && parent.key === name && parent.parent?.kind === 'compositeLit') {
    return typeOf(checker, parent.parent);
  }
  if (parent?.kind !== 'selector' || parent.member !== name) return typeOf(checker, name);
  const isQualified = entityOf(checker, parent.operand)?.kind === 'package';
  return typeOf(checker, isQualified ? parent : parent.operand);
}

/** Whether the name is introduced here, or is a key, and so says nothing of a type that shares it. */
function declares(parent: Node, name: Ident): boolean {
  switch (parent.kind) {
    case 'fieldDecl':
    case 'param':
    case 'valueSpec':
    case 'badStmt':
      return parent.names.includes(name);
    case 'funcDecl':
    case 'methodSpec':
      return true;
    case 'keyValue':
      return parent.key === name;
    case 'typeSwitch':
      return parent.binding === name;
    default:
      return false;
  }
}
