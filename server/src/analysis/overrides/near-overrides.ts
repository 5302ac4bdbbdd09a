// Methods that look like an override of a promoted method, and are none.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { accessAt } from '../../semantics/expressions/selections';
import { isSameMember } from '../../semantics/members/paths';
import { memberSymbolId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import type { Ident } from '../../syntax/ast';
import { enclosing, textOf } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { methodNamesOf } from '../facts/summary';
import { identifiersNamed } from '../index/references';
import type { DeclaredStruct } from '../struct-types';
import { callOf, isReceiver, methodsUsedBy, onlyForwards, passesParameters } from './method-bodies';
import { isMisspelling, sharesWords } from './method-names';
import type { DeclaredMethod, MethodSelection } from './method-sets';
import { methodsOfInterface, overrideBy, promotedMethods } from './method-sets';

export interface NearOverride {
  readonly method: DeclaredMethod;
  readonly promoted: MethodSelection;
  /** `wrapping`: it passes its parameters to the promoted method, as an override would. */
  readonly likeness: 'misspelt' | 'wrapping' | 'signature';
}

/** The `Get` of `s.Store.Get(`. */
const THROUGH_FIELD = /(?<=\.\w+\.)\w+(?=\()/g;

export function nearOverrideOf(
  checker: Checker,
  subject: DeclaredStruct,
  method: DeclaredMethod,
): NearOverride | undefined {
  if (overrideBy(checker, subject, method)) return undefined;
  // No other module can name a method of a private type, so a rename may have changed every word.
  const selected: readonly string[] = isExported(subject.name)
    ? []
    : (textOf(method.declaration).match(THROUGH_FIELD) ?? []);
  const near = promotedMethods(checker, subject).flatMap((promoted): NearOverride[] => {
    const likeness = likenessOf(checker, method, promoted, selected.includes(promoted.member.name));
    return likeness ? [{ method, promoted, likeness }] : [];
  });
  return near.find(({ likeness }) => likeness !== 'signature') ?? (near.length === 1 ? near[0] : undefined);
}

function likenessOf(
  checker: Checker,
  method: DeclaredMethod,
  promoted: MethodSelection,
  mayBeRenamed: boolean,
): NearOverride['likeness'] | undefined {
  const { member } = promoted;
  // An exported method is often the public face of an unexported one.
  if (isExported(method.name) && !isExported(member.name)) return undefined;
  const isSameType = (): boolean => identical(checker, method.type(), member.type());
  if (isMisspelling(method.name, member.name)) return isSameType() ? 'misspelt' : undefined;
  const isAlike = sharesWords(method.name, member.name);
  if (!(isAlike || mayBeRenamed) || !isSameType()) return undefined;
  if (wraps(checker, method, promoted) && (isAlike || method.type().params.length > 0)) return 'wrapping';
  return isAlike && isStub(checker, promoted) && hasOwnRequestType(method) ? 'signature' : undefined;
}

/** Whether a method hands its parameters to the promoted one by way of the embedded field, and does more. */
function wraps(checker: Checker, method: DeclaredMethod, promoted: MethodSelection): boolean {
  const { declaration } = method;
  if (!textOf(declaration).includes(`.${promoted.member.name}`)) return false;
  const passesOn = methodsUsedBy(checker, declaration).some(({ member, syntax }) => {
    const call = callOf(syntax);
    return (
      isSameMember(member, promoted.member) &&
      !isReceiver(checker, syntax.operand, declaration) &&
      call !== undefined &&
      passesParameters(checker, call, declaration)
    );
  });
  return passesOn && !onlyForwards(checker, { method, overridden: promoted });
}

/** A method of a struct without fields, such as gRPC's `UnimplementedServer`, is there to be overridden. */
function isStub(checker: Checker, { holder }: MethodSelection): boolean {
  const inner = underlying(checker, holder);
  return inner.kind === 'struct' && inner.fields.length === 0;
}

/** A pointer to a declared type among the parameters makes an equal signature more than chance. */
function hasOwnRequestType(method: Method): boolean {
  return method.type().params.some((param) => {
    const type = param.type();
    return type.kind === 'pointer' && type.element.kind === 'named';
  });
}

/** Whether the project selects a method, or declares an interface through which it could be called. */
export async function isMethodUsed(
  context: FileContext,
  subject: DeclaredStruct,
  method: DeclaredMethod,
): Promise<boolean> {
  const { checker } = context;
  const id = memberSymbolId(checker, method);
  const names = methodNamesOf(checker, subject.type);
  const uses = (at: NodeContext<Ident>): boolean => {
    const { parent } = at.node;
    const lookup = accessAt(at.checker, at.node)?.lookup;
    if (lookup?.kind === 'incomplete') return true;
    if (lookup?.kind === 'found' && memberSymbolId(at.checker, lookup.selection.member) === id) return true;
    const written = parent?.kind === 'methodSpec' ? enclosing(parent, 'interfaceType') : undefined;
    const holder = written
      ? resolveType(at.checker, written)
      : lookup?.kind === 'found' && lookup.selection.holder;
    const wanted = holder ? methodsOfInterface(at.checker, holder) : undefined;
    return wanted?.every(({ name }) => names.includes(name)) ?? false;
  };
  const identifiers = await identifiersNamed(context, method.name, checker.packageOf(subject.syntax), {
    scope: 'dependents',
  });
  return identifiers.some((at) => withinLimits(() => uses(at)) ?? true);
}
