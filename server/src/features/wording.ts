// The phrases that several features share.

import type { Selection } from '../semantics/lookup';
import type { Field } from '../semantics/types';
import type { Gap } from '../workspace/program';

/** `Shape.Point`. */
export function pathText(path: readonly Field[]): string {
  return path.map((field) => field.name).join('.');
}

/** `Shape.Point.X`. */
export function selectionText({ path, member }: Pick<Selection, 'path' | 'member'>): string {
  return [...path, member].map(({ name }) => name).join('.');
}

export function gapText({ missing, remedy }: Gap): string {
  return remedy ? `${missing}; ${remedy}` : missing;
}
