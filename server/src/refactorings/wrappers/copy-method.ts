// Declares a promoted method again on the outer type, with the same body, whose calls then reach the overrides.

import type { FileContext } from '../../analysis/analysis';
import { declarationOf } from '../../analysis/index/references';
import { isReceiver } from '../../analysis/overrides/method-bodies';
import type { MethodSelection } from '../../analysis/overrides/method-sets';
import { isDeclared } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { TextEdit } from '../../base/text-edit';
import { applyEdits } from '../../base/text-edit';
import type { Action } from '../../edits/action';
import { Refusal } from '../../edits/refusal';
import { syntaxError } from '../../edits/safety/intact';
import { accessAt, selectorAccess } from '../../semantics/expressions/selections';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { isSameMember } from '../../semantics/members/paths';
import { entityOf } from '../../semantics/names';
import { identical } from '../../semantics/types/identity';
import { isAccessible, isExported } from '../../semantics/types/types';
import type { FuncDecl, Ident, Node, Root, Selector } from '../../syntax/ast';
import { rootOf, someNode, textOf, walk } from '../../syntax/walk';
import { isUnresolved } from '../../workspace/program';
import type { NewMethod, Writer } from '../methods/new-methods';
import { addToWrapper, embeddedFieldText, prefersPointer } from './wrapper-methods';

export function redeclareMethods(
  context: FileContext,
  subject: DeclaredStruct,
  title: string,
  promoted: readonly MethodSelection[],
): Promise<Action[]> {
  const { checker } = context;
  const copy = (selection: MethodSelection): NewMethod => {
    const { member } = selection;
    const signature = member.type();
    const names = signature.params.map(({ name }) => name || '_');
    const write = (writer: Writer): ReturnType<NewMethod['write']> => {
      const declaration = isDeclared(member) ? member.declaration : undefined;
      if (!declaration?.body || rootOf(declaration).repaired) throw syntaxError();
      if (signature.results.some(({ name }) => name !== ''))
        throw new Refusal(`${member.name} has named results`);
      if (!member.pointerReceiver && assignsAnything(declaration))
        throw new Refusal(`${member.name} works on a copy of its receiver`);
      const { body } = declaration;
      const edits = identifierEdits(writer, subject, selection, declaration).map((edit) => ({
        ...edit,
        start: edit.start - body.start,
        end: edit.end - body.start,
      }));
      return {
        signature: writer.printer.signature(signature, names),
        body: applyEdits(textOf(body), edits).slice(1, -1).trim().replaceAll('\r\n', '\n'),
      };
    };
    const isPointer = !isInMethodSet(subject.type, selection) || prefersPointer(checker, subject);
    return { name: member.name, isPointer, names, write };
  };
  return addToWrapper(context, subject, title, promoted.map(copy));
}

function assignsAnything(method: FuncDecl): boolean {
  return someNode(method, (node) => node.kind === 'assign' && node.left.some(({ kind }) => kind !== 'ident'));
}

/** Makes each name of the body mean, on the outer type and in its file, what it means where it is. */
function identifierEdits(
  writer: Writer,
  { syntax }: DeclaredStruct,
  promoted: MethodSelection,
  method: FuncDecl,
): TextEdit[] {
  const { checker } = writer.imports;
  const edits: TextEdit[] = [];
  const replace = ({ start, end }: Node, text: string): void => void edits.push({ start, end, text });
  const hidden = new Set([writer.self]);
  walk(method.body ?? method, (node) => {
    const { parent } = node;
    if (node.kind === 'selector' && entityOf(checker, node.operand)?.kind === 'package') {
      const qualifier = entityOf(checker, node.operand);
      if (qualifier?.kind !== 'package' || isUnresolved(qualifier.target))
        throw new Refusal(`${textOf(node)} is unknown`);
      replace(node, writer.imports.qualify(qualifier.target, node.member.name, rootOf(syntax), hidden));
      return false;
    }
    if (node.kind !== 'ident' || node.name === '_') return true;
    const lookup = accessAt(checker, node)?.lookup;
    if (lookup) {
      if (lookup.kind !== 'found' || !isAccessible(lookup.selection.member, checker.packageOf(syntax)))
        throw new Refusal(`${promoted.member.name} uses ${node.name}, which this package cannot`);
    } else if (isReceiver(checker, node, method)) {
      if (parent?.kind !== 'selector') throw new Refusal(`${promoted.member.name} hands its receiver on`);
      replace(
        node,
        reachesSameOrOverride(writer, parent) ? writer.self : embeddedFieldText(writer, promoted.path),
      );
    } else {
      const entity = entityOf(checker, node);
      const declared = declarationOf(checker, node);
      if (entity?.kind === 'typeParam') throw new Refusal(`${promoted.member.name} is generic`);
      if (entity?.kind === 'predeclared') writer.printer.predeclared(node.name);
      else if (declared && rootOf(declared) !== rootOf(method))
        replace(node, packageName(writer, declared, rootOf(syntax)));
    }
    return true;
  });
  return edits;
}

function reachesSameOrOverride({ type, imports: { checker } }: Writer, selector: Selector): boolean {
  const before = selectorAccess(checker, selector)?.lookup;
  const after = lookupMember(checker, type, selector.member.name, type.symbol.package);
  if (before?.kind !== 'found' || after.kind !== 'found') return false;
  const [a, b] = [before.selection.member, after.selection.member];
  if (after.selection.path.length > 0)
    return after.selection.path.length > before.selection.path.length && isSameMember(a, b);
  return a.kind === 'method' && b.kind === 'method' && identical(checker, a.type(), b.type());
}

function packageName({ imports, self }: Writer, declared: Ident, at: Root): string {
  const pkg = imports.checker.packageOf(declared);
  if (pkg === imports.checker.packageOf(at)) return declared.name;
  if (!isExported(declared.name))
    throw new Refusal(`${declared.name} is an unexported name of package ${pkg.name}`);
  return imports.qualify(pkg, declared.name, at, new Set([self]));
}
