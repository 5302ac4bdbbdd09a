// Sizes and offsets as the gc compiler lays them out for the program's GOARCH.

import type { Checker } from './checker';
import { underlying } from './types/declared-types';
import type { Basic, Field, Struct, Type } from './types/types';
import { canonicalName } from './types/universe';

export interface Layout {
  readonly size: number;
  readonly alignment: number;
}

const WORD_SIZES: ReadonlyMap<string, number> = new Map([
  ...['386', 'arm', 'mips', 'mipsle'].map((arch): [string, number] => [arch, 4]),
  ...'amd64 arm64 loong64 mips64 mips64le ppc64 ppc64le riscv64 s390x sparc64 wasm'
    .split(' ')
    .map((arch): [string, number] => [arch, 8]),
]);

/** The compiler knows these empty structs by name, and aligns whatever holds one to eight bytes. */
const ALIGN64_PACKAGES: readonly string[] = [
  'sync/atomic',
  'internal/runtime/atomic',
  'runtime/internal/atomic',
];

/** Nothing where the size depends on a type parameter or on something unknown. */
export function layoutOf(checker: Checker, type: Type): Layout | undefined {
  if (type.kind === 'named' && type.symbol.name === 'align64') {
    if (ALIGN64_PACKAGES.includes(type.symbol.package?.importPath ?? '')) return { size: 0, alignment: 8 };
  }
  const inner = underlying(checker, type);
  const layout = checker.once(
    checker.layouts,
    inner,
    null,
    (_, each) => computeLayout(checker, each) ?? null,
    inner,
  );
  return layout && Number.isSafeInteger(layout.size) ? layout : undefined;
}

/** The offset of the last of `fields`, each of which lies in the one before. Nothing behind a pointer. */
export function offsetOf(checker: Checker, outer: Type, fields: readonly Field[]): number | undefined {
  let total = 0;
  let holder = outer;
  for (const field of fields) {
    const struct = underlying(checker, holder);
    const offset = struct.kind === 'struct' ? fieldOffsets(checker, struct)[field.index] : undefined;
    if (offset === undefined) return undefined;
    total += offset;
    holder = field.type();
  }
  return total;
}

/** The offsets of the leading fields whose layouts are known. */
export function fieldOffsets(checker: Checker, struct: Struct): number[] {
  const offsets: number[] = [];
  let end = 0;
  for (const field of struct.unresolved ? [] : struct.fields) {
    const layout = layoutOf(checker, field.type());
    if (!layout) break;
    const offset = roundUp(end, layout.alignment);
    offsets.push(offset);
    end = offset + layout.size;
  }
  return offsets;
}

function computeLayout(checker: Checker, type: Type): Layout | undefined {
  const word = WORD_SIZES.get(checker.program.target.goarch);
  if (!word) return undefined;
  switch (type.kind) {
    case 'basic':
      return basicLayout(type, word);
    case 'pointer':
    case 'map':
    case 'chan':
    case 'signature':
      return { size: word, alignment: word };
    case 'interface':
      return { size: 2 * word, alignment: word };
    case 'slice':
      return { size: 3 * word, alignment: word };
    case 'array': {
      const element = layoutOf(checker, type.element);
      const length = type.length();
      return element && length !== undefined
        ? { ...element, size: element.size * Number(length) }
        : undefined;
    }
    case 'struct':
      return structLayout(checker, type);
    default:
      return undefined;
  }
}

function basicLayout(type: Basic, word: number): Layout {
  const name = canonicalName(type);
  if (name === 'string') return { size: 2 * word, alignment: word };
  const size = name === 'bool' ? 1 : Number(/\d+$/.exec(name)?.[0] ?? word * 8) / 8;
  return { size, alignment: Math.min(name.startsWith('complex') ? size / 2 : size, word) };
}

function structLayout(checker: Checker, struct: Struct): Layout | undefined {
  const offsets = fieldOffsets(checker, struct);
  if (struct.unresolved || offsets.length < struct.fields.length) return undefined;
  const layouts = struct.fields.flatMap((field) => layoutOf(checker, field.type()) ?? []);
  const alignment = layouts.reduce((most, layout) => Math.max(most, layout.alignment), 1);
  const lastOffset = offsets.at(-1) ?? 0;
  // A last field of no size gets a byte, so that its address does not point past the struct.
  const lastSize = layouts.at(-1)?.size || (lastOffset > 0 ? 1 : 0);
  return { size: roundUp(lastOffset + lastSize, alignment), alignment };
}

function roundUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}
