import type { Pacer } from '../../base/cancellation';
import { withinLimits } from '../../base/limits';
import { selectionsOf } from '../../edits/printing/member-paths';
import type { Checker } from '../../semantics/checker';
import { signatureOf } from '../../semantics/members/declared-methods';
import { lookupMember, type Selection } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import { identical, isKnown } from '../../semantics/types/identity';
import { Substitution } from '../../semantics/types/substitution';
import { resolveType } from '../../semantics/types/type-expressions';
import { typeText } from '../../semantics/types/type-text';
import type { Member, Variable } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { FuncDecl, Ident } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';

export interface Override {
  readonly name: Ident;
  readonly overridden: readonly [Selection, ...Selection[]];
  /** For those with another signature, which it only hides: a clause such as `which returns error`. */
  readonly differences: ReadonlyMap<Selection, string>;
}

/** The methods of a file that stand in the place of promoted ones. */
export async function overridesIn(checker: Checker, file: SourceFile, pacer: Pacer): Promise<Override[]> {
  const found: Override[] = [];
  for (const declaration of file.declarations) {
    if (declaration.kind !== 'method') continue;
    await pacer.yield();
    // A method that lies past a limit gets no lens.
    withinLimits(() => {
      const { content } = file.parse(declaration);
      if (content.kind !== 'funcDecl') return;
      const [first, ...others] = overriddenBy(checker, content);
      if (!first) return;
      const differences = new Map<Selection, string>();
      for (const selection of [first, ...others]) {
        const difference = signatureDifference(checker, content, selection.member);
        if (difference) differences.set(selection, difference);
      }
      found.push({ name: content.name, overridden: [first, ...others], differences });
    });
  }
  return found;
}

/** The methods that the receiver's embedded fields offer under this method's name: several where they clash. */
export function overriddenBy(checker: Checker, method: FuncDecl): Selection[] {
  if (!method.receiver) return [];
  // The bare struct has the promoted methods, and none of those that the type declares.
  const struct = underlying(checker, dereference(resolveType(checker, method.receiver.type)));
  if (struct.kind !== 'struct') return [];
  const lookup = lookupMember(checker, struct, method.name.name, checker.packageOf(method));
  return selectionsOf(lookup).filter(({ member }) => member.kind === 'method');
}

/** How the promoted method differs from the declared one. Nothing where it does not, or that is not known. */
export function signatureDifference(
  checker: Checker,
  method: FuncDecl,
  promoted: Member,
): string | undefined {
  const [own, other] = [signatureOf(checker, method), promoted.type()];
  if (other.kind !== 'signature' || !isKnown(checker, own) || !isKnown(checker, other)) return undefined;
  // A generic method's parameters are compared under the other's type parameters.
  const isComparable = own.typeParams.length === other.typeParams.length;
  if (!isComparable) return 'which has other type parameters';
  const renamed = Substitution.of(own.typeParams, other.typeParams).applyToParts(own);
  const differs = (part: 'params' | 'results'): boolean =>
    !identical(checker, { kind: 'tuple', items: renamed[part] }, { kind: 'tuple', items: other[part] });
  const listText = (variables: readonly Variable[], variadic: boolean): string => {
    const texts = variables.map(
      (each, index) =>
        (variadic && index === variables.length - 1 ? '...' : '') +
        typeText(each.type(), checker.packageOf(method)),
    );
    return texts.length > 1 ? `(${texts.join(', ')})` : (texts[0] ?? 'nothing');
  };
  const clauses = [
    ...(differs('params') || own.variadic !== other.variadic
      ? [`takes ${listText(other.params, other.variadic)}`]
      : []),
    ...(differs('results') ? [`returns ${listText(other.results, false)}`] : []),
  ];
  return clauses.length > 0 ? `which ${clauses.join(' and ')}` : undefined;
}

/** More would not fit the line. */
const LISTED_OVERRIDES = 3;

/** `overrides Base.Close`, or `hides Base.Close, which returns error`. */
export function overrideTitle({ overridden, differences }: Override): string {
  const same = overridden.filter((each) => !differences.has(each));
  const listed = same.slice(0, LISTED_OVERRIDES).map(selectionText);
  const hidden = [...differences].slice(0, LISTED_OVERRIDES);
  return [
    ...(same.length > 0
      ? [`overrides ${listed.join(', ')}${same.length > listed.length ? ', and more' : ''}`]
      : []),
    ...hidden.map(([selection, difference]) => `hides ${selectionText(selection)}, ${difference}`),
  ].join('; ');
}
