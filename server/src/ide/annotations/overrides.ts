import type { Pacer } from '../../base/cancellation';
import { refusalOr } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { lookupMember, type Selection } from '../../semantics/members/lookup';
import { underlying } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import { dereference } from '../../semantics/types/types';
import type { FuncDecl, Ident } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';

export interface Override {
  readonly name: Ident;
  readonly overridden: readonly [Selection, ...Selection[]];
}

/** The methods of a file that stand in the place of promoted ones. */
export async function overridesIn(checker: Checker, file: SourceFile, pacer: Pacer): Promise<Override[]> {
  const found: Override[] = [];
  for (const declaration of file.declarations) {
    if (declaration.kind !== 'method') continue;
    await pacer.yield();
    // A method that lies past a limit gets no lens.
    refusalOr(() => {
      const { content } = file.parse(declaration);
      if (content.kind !== 'funcDecl') return;
      const [first, ...others] = overriddenBy(checker, content);
      if (first) found.push({ name: content.name, overridden: [first, ...others] });
    });
  }
  return found;
}

/** The methods that the receiver's embedded fields offer under this method's name: several where they clash. */
function overriddenBy(checker: Checker, method: FuncDecl): Selection[] {
  if (!method.receiver) return [];
  // The bare struct has the promoted methods, and none of those that the type declares.
  const struct = underlying(checker, dereference(resolveType(checker, method.receiver.type)));
  if (struct.kind !== 'struct') return [];
  const lookup = lookupMember(checker, struct, method.name.name, checker.packageOf(method));
  const offered =
    lookup.kind === 'found' ? [lookup.selection] : lookup.kind === 'ambiguous' ? lookup.candidates : [];
  return offered.filter(({ member }) => member.kind === 'method');
}
