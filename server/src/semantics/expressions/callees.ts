// What a call invokes.

import type { Call, Expr, FuncDecl } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Checker } from '../checker';
import { entityOf } from '../names';
import type { Member } from '../types/types';
import { selectorAccess } from './selections';

/** The last name of the callee, which costs no inference. Empty where it has none. */
export function calledName(call: Call): string {
  const callee = calleeOf(call);
  return callee.kind === 'selector' ? callee.member.name : callee.kind === 'ident' ? callee.name : '';
}

/** The declaration of the function or concrete method that a call invokes. */
export function calledFunction(checker: Checker, call: Call): FuncDecl | undefined {
  const entity = entityOf(checker, calleeOf(call));
  if (entity) return entity.kind === 'function' ? entity.declaration : undefined;
  const declaration = calledMember(checker, call)?.declaration;
  return declaration?.kind === 'funcDecl' ? declaration : undefined;
}

/** The import path of the package that declares the callee. A qualified name has one even if it cannot be loaded. */
export function calledPackage(checker: Checker, call: Call): string {
  const callee = calleeOf(call);
  const qualifier = callee.kind === 'selector' ? entityOf(checker, callee.operand) : undefined;
  if (qualifier?.kind === 'package') return qualifier.spec.path;
  const declaration = calledMember(checker, call)?.declaration ?? calledFunction(checker, call);
  return declaration ? checker.packageOf(declaration).importPath : '';
}

function calledMember(checker: Checker, call: Call): Member | undefined {
  const callee = calleeOf(call);
  const lookup = callee.kind === 'selector' ? selectorAccess(checker, callee)?.lookup : undefined;
  return lookup?.kind === 'found' ? lookup.selection.member : undefined;
}

/** Without its type arguments. An element of a table of functions resolves to no function. */
function calleeOf(call: Call): Expr {
  const callee = unparen(call.callee);
  return callee.kind === 'index' ? callee.operand : callee;
}
