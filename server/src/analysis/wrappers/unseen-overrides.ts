// Overrides that keep a value from passing an assertion which the embedded type would have passed.

import type { Checker } from '../../semantics/checker';
import { isInMethodSet } from '../../semantics/members/lookup';
import { isKnown } from '../../semantics/types/identity';
import type { Struct } from '../../semantics/types/types';
import { pointerTo } from '../../semantics/types/types';
import type { FileContext, NodeContext } from '../analysis';
import { isInTest } from '../in-test';
import type { DeclaredMethod, MethodOverride } from '../overrides/method-sets';
import { keepsSignature, overrideBy } from '../overrides/method-sets';
import { methodUsesOf } from '../overrides/method-uses';
import type { DeclaredStruct } from '../struct-types';
import { assertionsMetBy, isPointerAt, methodsLacking } from './assertions';
import { encoderCallsFor } from './marshalers';
import { hasOtherWay } from './remedies';

export interface UnseenOverride {
  readonly override: MethodOverride;
  /** `signature`: it hides the promoted method and has another. `pointer`: only the pointer has it, and a value is used. */
  readonly cause: 'signature' | 'pointer';
  /** The asserted type, or the call of a function that asserts by reflection. */
  readonly witness: NodeContext;
  /** Where the value went into an interface. */
  readonly origin: NodeContext;
}

const LARGEST_OPTIONAL_INTERFACE = 3;

export async function unseenOverrideOf(
  context: FileContext,
  subject: DeclaredStruct,
  method: DeclaredMethod,
): Promise<UnseenOverride | undefined> {
  const { checker } = context;
  const { type, struct, syntax } = subject;
  const override = isInTest(syntax) ? undefined : overrideBy(checker, subject, method);
  const cause = override && causeOf(checker, struct, override);
  if (!override || !cause) return undefined;
  const isExposed = (await methodUsesOf(context, subject)).some(
    ({ kind, at }) =>
      kind === 'conversion' && !isInTest(at.node) && (cause === 'signature' || !isPointerAt(at)),
  );
  if (!isExposed) return undefined;
  const met = (await assertionsMetBy(context, subject)).find((assertion) => {
    const { methods, isPointer } = assertion;
    // A clashing signature is also the usual way to keep a type out of a large interface.
    if (cause === 'signature' && methods.length > LARGEST_OPTIONAL_INTERFACE) return false;
    const lacking = methodsLacking(checker, isPointer ? pointerTo(type) : type, methods);
    return (
      lacking.some(({ name }) => name === method.name) &&
      methodsLacking(checker, pointerTo(cause === 'pointer' ? type : struct), methods).length === 0 &&
      !hasOtherWay(checker, subject, assertion)
    );
  });
  // The encoders find a method on the pointer only where they can take an address.
  const found =
    met ??
    (await encoderCallsFor(context, subject, method.name)).find(
      ({ origin }) => cause === 'signature' || !isPointerAt(origin),
    );
  return found && { override, cause, witness: found.at, origin: found.origin };
}

function causeOf(
  checker: Checker,
  struct: Struct,
  override: MethodOverride,
): UnseenOverride['cause'] | undefined {
  const { method, overridden } = override;
  if (keepsSignature(checker, override))
    return method.pointerReceiver && isInMethodSet(struct, overridden) ? 'pointer' : undefined;
  return isKnown(checker, method.type()) && isKnown(checker, overridden.member.type())
    ? 'signature'
    : undefined;
}
