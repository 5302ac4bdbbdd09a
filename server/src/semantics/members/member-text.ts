// Paths and members as text.

import type { Field } from '../types/types';
import type { Located } from './paths';

/** `Shape.Point`. */
export function pathText(path: readonly Field[]): string {
  return path.map((field) => field.name).join('.');
}

/** `Shape.Point.X`. */
export function selectionText({ path, member }: Located): string {
  return [...path, member].map(({ name }) => name).join('.');
}
