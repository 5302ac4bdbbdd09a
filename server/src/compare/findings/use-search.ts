// Where the values of an affected type go. Those of a dependency's type often come from its functions.

import type { FileContext } from '../../analysis/analysis';
import type { EncoderUse } from '../../analysis/encoders/uses/encoder-uses';
import {
  encoderUsesWithTests,
  FLOW_OPTIONS,
  structsEncodedAt,
} from '../../analysis/encoders/uses/encoder-uses';
import { isLibraryFunction } from '../../analysis/encoders/uses/library-calls';
import type { UseOptions, ValueUse } from '../../analysis/facts/value-uses';
import { usesOfType, usesOfValue } from '../../analysis/facts/value-uses';
import { filesUsing, referencesTo } from '../../analysis/index/references';
import { qualified } from '../../analysis/index/type-syntax';
import { structDeclarationOf } from '../../analysis/struct-types';
import { signatureOf } from '../../semantics/members/declared-methods';
import { symbolIdOf } from '../../semantics/symbol-id';
import type { Member } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { Declaration } from '../../syntax/declaration';
import type { AffectedType } from '../changes/affected-types';
import type { EffectContext } from './effect';

export async function valueUsesOfType(context: EffectContext, type: AffectedType): Promise<ValueUse[]> {
  const { node } = type.after;
  if (node.kind === 'interfaceType') return [];
  const options = { stopAt: isLibraryFunction, inTests: true };
  const { uses } = await usesOfType(searchContext(context, type), node, options);
  return [...uses, ...(await usesOfResults(context, type, options))];
}

/** Those of `fmt` too. */
export async function encoderUsesOfType(context: EffectContext, type: AffectedType): Promise<EncoderUse[]> {
  const { checker, node } = type.after;
  if (node.kind === 'interfaceType') return [];
  const from = searchContext(context, type);
  const id = symbolIdOf(checker, node);
  const ofResults = (await usesOfResults(context, type, FLOW_OPTIONS))
    .flatMap((use) => structsEncodedAt(from, use))
    .filter((use) => symbolIdOf(use.origin.checker, use.syntax) === id);
  return [...(await encoderUsesWithTests(from, node)), ...ofResults];
}

/** A dependency's type is searched for in the user's project. */
function searchContext({ projectFile }: EffectContext, { after }: AffectedType): FileContext {
  return after.checker.packageOf(after.node).origin === 'workspace'
    ? after
    : { ...after, file: projectFile.file };
}

export function filesUsingMember(
  context: EffectContext,
  type: AffectedType,
  { name, package: pkg }: Member,
): Promise<string[]> {
  const owner = isExported(name) || !pkg ? type.after.checker.packageOf(type.after.node) : pkg;
  return filesUsing(searchContext(context, type), {
    name,
    directory: owner.directory,
    isPackageLevel: false,
  });
}

/** The uses of what the user's code gets from the functions and methods of the type's own package. */
async function usesOfResults(
  context: EffectContext,
  type: AffectedType,
  options: UseOptions,
): Promise<ValueUse[]> {
  const { checker, node } = type.after;
  const pkg = checker.packageOf(node);
  if (pkg.origin === 'workspace' || node.kind !== 'typeSpec') return [];
  const mayReturn = ({ file, kind, names: [name = '_'], start, bodyStart, end }: Declaration): boolean =>
    (kind === 'func' || kind === 'method') &&
    isExported(name) &&
    file.text.slice(start, bodyStart ?? end).includes(node.name.name);
  const uses: ValueUse[] = [];
  for (const declaration of pkg.files
    .filter(({ text }) => text.includes(node.name.name))
    .flatMap((file) => file.declarations.filter(mayReturn))) {
    const { content } = declaration.file.parse(declaration);
    if (content.kind !== 'funcDecl') continue;
    const result = signatureOf(checker, content).results.findIndex(
      (each) => structDeclarationOf(dereference(each.type())) === node,
    );
    if (result < 0) continue;
    const isSingle = signatureOf(checker, content).results.length === 1;
    for (const reference of await referencesTo(searchContext(context, type), content)) {
      const call = qualified(reference.node).parent;
      if (call?.kind !== 'call' || !context.isOwn(reference.file)) continue;
      uses.push(...(await usesOfValue(reference, call, isSingle ? options : { ...options, result })).uses);
    }
  }
  return uses;
}
