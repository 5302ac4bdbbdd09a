// io.Copy and io.WriteString prefer a fast path. A promoted one never calls the wrapper's own Write or Read.

import type { Checker } from '../../../semantics/checker';
import { isInMethodSet, type Selection } from '../../../semantics/lookup';
import type { Type } from '../../../semantics/types';
import { lookupMethod } from '../../../semantics/well-known';
import { fileOf, rootOf, textOf } from '../../../syntax/walk';
import { isGap } from '../../../workspace/program';
import type { Finding } from '../../diagnostics/rule';
import { Refusal } from '../../rewrites/refusal';
import { addMethods, type NewMethod, type Writer } from '../new-methods';
import { declarationsOf, listText, membersText } from '../phrases';
import type { Subject } from '../subjects';

interface FastPath {
  readonly name: string;
  readonly signature: RegExp;
  readonly caller: string;
  readonly parameter: string;
  /** The body of a method that does the same by way of the override. `io` spells a name of that package. */
  detour(self: string, io: (name: string) => string): string;
}

const TRANSFERS_BYTES = /^func\(\[\]uint8\) \(int, error\)$/;

const FAST_PATHS: Readonly<Record<string, readonly FastPath[]>> = {
  Write: [
    {
      name: 'WriteString',
      signature: /^func\(string\) \(int, error\)$/,
      caller: 'io.WriteString',
      parameter: 'text',
      detour: (self): string => `return ${self}.Write([]byte(text))`,
    },
    {
      name: 'ReadFrom',
      signature: /^func\(io\.Reader\) \(int64, error\)$/,
      caller: 'io.Copy',
      parameter: 'src',
      detour: (self, io): string => `return ${io('Copy')}(struct{ ${io('Writer')} }{${self}}, src)`,
    },
  ],
  Read: [
    {
      name: 'WriteTo',
      signature: /^func\(io\.Writer\) \(int64, error\)$/,
      caller: 'io.Copy',
      parameter: 'dst',
      detour: (self, io): string => `return ${io('Copy')}(dst, struct{ ${io('Reader')} }{${self}})`,
    },
  ],
};

export function skippedOverrides(checker: Checker, { home, type, name, span }: Subject): Finding[] {
  if (home.kind !== 'typeSpec') return [];
  return Object.entries(FAST_PATHS).flatMap(([slow, fastPaths]): Finding[] => {
    const own = lookupMethod(checker, type, slow, TRANSFERS_BYTES);
    if (own.kind !== 'found' || own.selection.path.length > 0) return [];
    const leaks = fastPaths.flatMap((fast) => {
      const lookup = lookupMethod(checker, type, fast.name, fast.signature);
      return lookup.kind === 'found' && lookup.selection.path.length > 0
        ? [{ fast, promoted: lookup.selection }]
        : [];
    });
    if (leaks.every(({ promoted }) => onlyForwards(own.selection, promoted))) return [];
    const promoted = leaks.map((each) => each.promoted);
    const title = `Send ${listText(leaks.map(({ fast }) => fast.name))} through ${slow}`;
    const methods = leaks.map((each) => detour(type, own.selection, each.fast, each.promoted));
    return [
      {
        span,
        message: `${listText(leaks.map(({ fast }) => fast.caller))} can skip ${name}.${slow} by way of the promoted ${membersText(promoted)}`,
        related: [
          ...declarationsOf([own.selection], 'is skipped'),
          ...declarationsOf(promoted, 'is promoted'),
        ],
        // Not safe unread: the override may reach the fast path through another method, and so call itself.
        fixes: () => [addMethods(checker, home, title, methods, false)],
      },
    ];
  });
}

/** `return w.Inner.Write(p)` alone does nothing that could be missed. */
function onlyForwards({ member: { declaration, name } }: Selection, { path }: Selection): boolean {
  const [only, second] = (declaration?.kind === 'funcDecl' && declaration.body?.statements) || [];
  const forwarding = new RegExp(`^return \\w+\\.${path[0]?.name}\\.${name}\\(\\w+\\)$`);
  return only !== undefined && !second && forwarding.test(textOf(only));
}

function detour(type: Type, { member: override }: Selection, fast: FastPath, promoted: Selection): NewMethod {
  const isPointer = !isInMethodSet(type, promoted);
  const write = ({ self, speller, imports }: Writer): { signature: string; body: string } => {
    const { declaration } = override;
    if (override.kind !== 'method' || promoted.member.kind !== 'method' || declaration?.kind !== 'funcDecl')
      throw new Refusal(`${override.name} is no method`);
    if (textOf(declaration).includes(`${declaration.receiver?.names[0]?.name}.${fast.name}`))
      throw new Refusal(`${override.name} calls ${fast.name}, which would then call it back`);
    const io = imports.checker.program.resolveImport(fileOf(declaration), 'io');
    if (isGap(io)) throw new Refusal(io.missing);
    speller.predeclared('byte');
    return {
      signature: speller.signature(promoted.member.type(), [fast.parameter]),
      body: fast.detour(self, (name) => imports.qualify(io, name, rootOf(declaration), new Set([self]))),
    };
  };
  // A value that has the fast path but not the override is no wrapper, so only the pointer needs the detour.
  const overridesOnPointer = override.kind === 'method' && override.pointerReceiver;
  return { name: fast.name, isPointer: isPointer || overridesOnPointer, names: [fast.parameter], write };
}
