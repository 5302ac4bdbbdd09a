import { methodNamed, ownMethods } from '../../analysis/overrides/method-sets';
import { append, remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { isInMethodSet } from '../../semantics/members/lookup';
import { perChecker } from '../../semantics/per-checker';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { typeId } from '../../semantics/types/identity';
import type { Method, Named, Type, TypeName } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';

export interface UsualReceiver {
  readonly name: string;
  readonly isPointer: boolean;
}

const usualReceivers: (checker: Checker) => Map<TypeName, UsualReceiver> = perChecker(() => new Map());

/** The commonest receiver among the type's methods, or else its initial. */
export function usualReceiver(checker: Checker, type: Named): UsualReceiver {
  return remember(usualReceivers(checker), type.symbol, () => commonestReceiver(checker, type));
}

function commonestReceiver(checker: Checker, type: Named): UsualReceiver {
  const methods = ownMethods(checker, type);
  const byName = new Map<string, Method[]>();
  for (const method of methods) {
    const name = method.declaration.receiver?.names[0]?.name;
    if (name && name !== '_') append(byName, name, method);
  }
  const [commonest] = [...byName].sort(([, a], [, b]) => b.length - a.length);
  return {
    name: commonest?.[0] ?? /\p{L}/u.exec(type.symbol.name.toLowerCase())?.[0] ?? 'r',
    isPointer: methods.filter(({ pointerReceiver }) => pointerReceiver).length * 2 > methods.length,
  };
}

/** What a value receiver would copy that others may be changing: `a lock`, `state`, or nothing. */
export function copiedState(checker: Checker, type: Named): string | undefined {
  if (holdsLock(checker, type)) return 'a lock';
  const struct = underlying(checker, type);
  const fields = struct.kind === 'struct' ? struct.fields : [];
  // A type with pointer methods is changed in place. A sole field is read by the promoted method too.
  const holders = [
    type,
    ...(fields.length > 1 ? fields.filter(({ embedded }) => embedded) : []).map((field) => field.type()),
  ];
  const isMutable = (holder: Type): boolean =>
    ownMethods(checker, holder).some(({ pointerReceiver }) => pointerReceiver);
  return holders.some(isMutable) ? 'state' : undefined;
}

/** Whether a copy of the value copies something that `go vet` takes for a lock. */
export function holdsLock(checker: Checker, root: Type): boolean {
  const seen = new Set<number>();
  const holds = (type: Type): boolean => {
    if (seen.has(typeId(checker, type))) return false;
    seen.add(typeId(checker, type));
    const inner = underlying(checker, type);
    if (inner.kind === 'array') return holds(inner.element);
    if (inner.kind !== 'struct') return false;
    const locksByPointer = ['Lock', 'Unlock'].every((name) => {
      const method = methodNamed(checker, type, name, undefined);
      return method !== undefined && !isInMethodSet(type, method);
    });
    return locksByPointer || checker.nested(() => inner.fields.some((field) => holds(field.type())));
  };
  return holds(root);
}

export function isMutex(type: Type): boolean {
  const id = namedTypeId(dereference(type));
  return id === 'sync.Mutex' || id === 'sync.RWMutex';
}
