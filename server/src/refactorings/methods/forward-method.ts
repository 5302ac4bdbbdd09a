// Forward method: writes out the method that promotion implies, to be overridden or to settle a clash.

import type { FileContext } from '../../analysis/analysis';
import { membersBelow } from '../../analysis/promotion/embedded-field';
import type { TextEdit } from '../../base/text-edit';
import type { Action } from '../../edits/action';
import type { Imports } from '../../edits/imports/imports';
import { selectionsOf } from '../../edits/printing/member-paths';
import { attempt, Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { declaredType } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method, Type } from '../../semantics/types/types';
import { dereference, isAccessible } from '../../semantics/types/types';
import type { FieldDecl, TypeSpec } from '../../syntax/ast';
import { fileOf, rootOf, specOf } from '../../syntax/walk';
import { embedderEffects } from './embedder-effects';
import type { MethodDraft } from './method-actions';
import { methodActions, receiverType } from './method-actions';
import { methodLines } from './method-text';
import { methodEdit } from './placement';
import { usualReceiver } from './receiver';
import { callsRecover, readsCaller } from './stack-frames';

/** The methods that an embedded field promotes, or would but for a rival. It computes no edit. */
export function forwardableMethods(checker: Checker, declaration: FieldDecl): Selection[] {
  const spec = declaration.parent && specOf(declaration.parent);
  if (!spec || declaration.names.length > 0) return [];
  const from = checker.packageOf(spec);
  const names = new Set<string>();
  for (const member of membersBelow(checker, resolveType(checker, declaration.type)))
    if (member.kind === 'method' && isAccessible(member, from)) names.add(member.name);
  return [...names].flatMap((name) =>
    selectionsOf(lookupMember(checker, declaredType(checker, spec), name, from)).filter(
      ({ path, member }) => member.kind === 'method' && path[0]?.declaration === declaration,
    ),
  );
}

/** The actions for each method of an embedded field. */
export async function forwardActions(context: FileContext, declaration: FieldDecl): Promise<Action[]> {
  const spec = declaration.parent && specOf(declaration.parent);
  const selections = forwardableMethods(context.checker, declaration);
  if (!spec || selections.length === 0) return [];
  // One comparison of the embedders serves all the methods.
  if (!(attempt(() => receiverType(context, spec)) instanceof Refusal))
    await embedderEffects(
      context,
      spec,
      selections.map(({ member }) => member.name),
    );
  const actions: Action[] = [];
  for (const selection of selections) {
    await context.analysis.pacer.yield();
    actions.push(...(await forwardMethods(context, spec, [selection])));
  }
  return actions;
}

/**
 * Forwards methods of one struct in one change to the file of `context`. Each path starts at a field of
 * the struct. As the cure of an ambiguous selector, the title need not say that the struct gains the method.
 */
export function forwardMethods(
  context: FileContext,
  spec: TypeSpec,
  selections: readonly Selection[],
  { isCure = false }: { readonly isCure?: boolean } = {},
): Promise<Action[]> {
  const { checker } = context;
  const targets = [...new Set(selections.map(({ path }) => pathText(path)))].join(', ');
  const what =
    selections.length === 1 ? `method ${selections[0]?.member.name}` : `${selections.length} methods`;
  return methodActions(context, spec, `Forward ${what} to ${targets}`, () => {
    const type = receiverType(context, spec);
    const names = selections.map(({ member }) => member.name);
    const twice = names.find((name, index) => names.indexOf(name) < index);
    if (twice) throw new Refusal(`${twice} can be forwarded to one field only`);
    return selections.map((selection): MethodDraft => {
      const method = forwardedMethod(checker, spec, selection);
      const { name } = method;
      const isClash = lookupMember(checker, type, name, checker.packageOf(spec)).kind === 'ambiguous';
      return {
        name,
        receiver: isInMethodSet(type, selection) ? 'either' : 'pointer',
        warnings: [
          ...(isClash && !isCure ? [`${spec.name.name} gains ${name}`] : []),
          ...(readsCaller(checker, method) ? [`${name} will see the forwarder as its caller`] : []),
        ],
        lines: (imports, isPointer): string[] => forwarderLines(imports, spec, { selection, isPointer }),
      };
    });
  });
}

/** An ambiguous method is settled for all callers by a method of the type that has the clash. */
export async function settleClash(context: FileContext, receiver: Type, name: string): Promise<Action[]> {
  const { checker, file } = context;
  const type = dereference(receiver);
  const spec = type.kind === 'named' ? type.symbol.spec : undefined;
  if (!spec) return [];
  const lookup = lookupMember(checker, declaredType(checker, spec), name, checker.program.packageOf(file));
  const actions: Action[] = [];
  for (const candidate of selectionsOf(lookup).filter(({ member }) => member.kind === 'method'))
    actions.push(...(await forwardMethods(context, spec, [candidate], { isCure: true })));
  return actions;
}

export interface ForwarderChoice {
  readonly selection: Selection;
  readonly isPointer: boolean;
}

/**
 * The bare edit, for a caller that checks embedders, builds and receivers itself. `fieldName` is written
 * for the first field of each path. Throws a `Refusal`.
 */
export function forwarderEdit(
  imports: Imports,
  spec: TypeSpec,
  forwarders: readonly ForwarderChoice[],
  fieldName?: string,
): TextEdit {
  const lines = forwarders.flatMap((each) => ['', ...forwarderLines(imports, spec, each, fieldName)]);
  return methodEdit(imports.file, spec, lines.slice(1));
}

function forwarderLines(
  imports: Imports,
  spec: TypeSpec,
  { selection, isPointer }: ForwarderChoice,
  fieldName?: string,
): string[] {
  const { checker, file } = imports;
  const type = receiverType(imports, spec);
  // Any declaration of the file gives its top-level scope.
  const [first] = file.declarations;
  const at = fileOf(spec) === file || !first ? rootOf(spec) : file.parse(first);
  const method = forwardedMethod(checker, spec, selection);
  const receiver = usualReceiver(checker, type).name;
  return methodLines(imports, at, { type, receiver, isPointer, path: selection.path, method, fieldName });
}

function forwardedMethod(checker: Checker, spec: TypeSpec, { member }: Selection): Method {
  if (member.kind !== 'method') throw new Refusal(`${member.name} is a field`);
  if (!isAccessible(member, checker.packageOf(spec)))
    throw new Refusal(`${member.name} is an unexported method of package ${member.package?.name}`);
  if (callsRecover(checker, member))
    throw new Refusal(`${member.name} calls recover, which stops no panic from behind a forwarder`);
  return member;
}
