// Forward method: writes out the method that promotion implies, to be overridden or to settle a clash.

import type { Action } from '../../edits/action';
import { Imports } from '../../edits/imports/imports';
import { selectionsOf } from '../../edits/printing/member-paths';
import { actionOf, Refusal } from '../../edits/refusal';
import { syntaxError } from '../../edits/safety/intact';
import { declarationsElsewhere, requireSameInEveryBuild } from '../../edits/safety/other-builds';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { embeddingLevels } from '../../semantics/members/embedding';
import { isInMethodSet, lookupMember, ownMembers, type Selection } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { declaredType } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import { dereference, isAccessible, type Named } from '../../semantics/types/types';
import type { FieldDecl, Node, TypeSpec } from '../../syntax/ast';
import { rootOf } from '../../syntax/walk';
import { requireEmbeddersUnchanged } from './embedders';
import { methodLines } from './method-text';
import { methodEdit } from './placement';
import { holdsLock, receiverHabits } from './receiver';

/** One action for each method that an embedded field promotes, or would but for a rival. */
export function forwardActions(checker: Checker, declaration: FieldDecl): Action[] {
  const spec = declaration.parent?.parent;
  if (spec?.kind !== 'typeSpec' || declaration.names.length > 0) return [];
  const from = checker.packageOf(spec);
  const names = new Set<string>();
  for (const { embeddings } of embeddingLevels(
    checker,
    dereference(resolveType(checker, declaration.type)),
  )) {
    for (const { member } of embeddings.flatMap(({ type }) => ownMembers(checker, type).members))
      if (member.kind === 'method' && isAccessible(member, from)) names.add(member.name);
  }
  return [...names].flatMap((name) => {
    const lookup = lookupMember(checker, declaredType(checker, spec), name, from);
    return selectionsOf(lookup)
      .filter(({ path, member }) => member.kind === 'method' && path[0]?.declaration === declaration)
      .map((selection) => forwardMethod(checker, spec, selection));
  });
}

/** The edits are for the file of `near`. The selection's path starts at a field of the type. */
export function forwardMethod(
  checker: Checker,
  spec: TypeSpec,
  selection: Selection,
  near: Node = spec,
): Action {
  const { member, path } = selection;
  const title = `Forward method ${member.name} to ${pathText(path)}`;
  return actionOf(title, () => {
    const root = rootOf(near);
    const { file } = root.declaration;
    const type = receiverType(checker, spec, near);
    const from = checker.packageOf(near);
    if (member.kind !== 'method') throw new Refusal(`${member.name} is a field`);
    if (!isAccessible(member, from))
      throw new Refusal(`${member.name} is an unexported method of package ${member.package?.name}`);
    const isClash = requireRoomFor(checker, type, member.name, near);
    if (
      declarationsElsewhere(checker, file, from, member.name).some(
        ({ receiver }) => receiver === spec.name.name,
      )
    )
      throw new Refusal(`${spec.name.name} has a method ${member.name} in another build`);
    requireSameInEveryBuild(checker, file, type, member.name, path.length);
    requireEmbeddersUnchanged(checker, type, member.name);

    const habits = receiverHabits(checker, type);
    // A value keeps every method that it has. Only a method that it lacks may follow the type's habit.
    const isPointer =
      !isInMethodSet(type, selection) || (isClash && (habits.isPointer || holdsLock(checker, type)));
    const imports = new Imports(checker, file);
    const lines = methodLines(imports, root, {
      type,
      receiver: habits.name,
      isPointer,
      path,
      method: member,
    });
    return {
      title: !isPointer && holdsLock(checker, type) ? `${title} (its receiver copies a lock)` : title,
      change: changeOf(file, [...imports.edits(), methodEdit(file, spec, lines)]),
      safe: false,
    };
  });
}

function receiverType(checker: Checker, spec: TypeSpec, near: Node): Named {
  const { name } = spec.name;
  if (spec.isAlias) throw new Refusal(`${name} is an alias`);
  if (spec.parent?.kind !== 'root') throw new Refusal(`${name} is a local type, which cannot have methods`);
  if (checker.packageOf(spec) !== checker.packageOf(near))
    throw new Refusal(`${name} belongs to package ${checker.packageOf(spec).name}`);
  const type = declaredType(checker, spec);
  if (spec.parent.repaired || type.kind !== 'named') throw syntaxError();
  if (name === '_') throw new Refusal('the type has no name');
  return type;
}

/** Tells whether the name is ambiguous now. */
function requireRoomFor(checker: Checker, type: Named, name: string, near: Node): boolean {
  const lookup = lookupMember(checker, type, name, checker.packageOf(near));
  if (lookup.kind === 'incomplete') throw new Refusal(lookup.unresolved.missing);
  for (const { path, member } of selectionsOf(lookup)) {
    if (path.length === 0) throw new Refusal(`${type.symbol.name} already has a ${member.kind} ${name}`);
    if (member.kind === 'field')
      throw new Refusal(`the method would hide the field ${pathText([...path, member])}`);
  }
  return lookup.kind === 'ambiguous';
}
