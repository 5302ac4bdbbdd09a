// A tree as the command line and the editor's view both show it.

import type { RowCopies, RowKind } from '../../../../shared/messages';
import { LIMITS, LimitExceeded } from '../../base/limits';
import type { Place } from '../../syntax/place';

export interface GraphNode {
  readonly id: string;
  readonly label: string;
}

export interface Row {
  readonly kind: RowKind;
  readonly label: string;
  /** A type or a signature, shown beside the label. */
  readonly detail?: string;
  /** What deserves a glance, such as `hidden by Order.Name`. */
  readonly remarks?: readonly string[];
  /** What is looked up, such as a field's offset. The view keeps these for its tooltip. */
  readonly data?: readonly string[];
  /** What only a tooltip has room for. */
  readonly notes?: readonly string[];
  readonly isDimmed?: boolean;
  /** The view starts it closed, and the command line leaves its children out. */
  readonly isFolded?: boolean;
  readonly place?: Place;
  /** Set on a row that stands for a type. The id is equal wherever that type stands. */
  readonly node?: GraphNode;
  readonly copies?: RowCopies;
  readonly children?: readonly Row[];
}

export function noteRow(label: string): Row {
  return { kind: 'note', label };
}

export function warningRow(label: string): Row {
  return { kind: 'warning', label };
}

/** `steps` is the sum of the depths of all rows so far. */
export function refuseLargeTree(depth: number, steps: number, mostSteps: number = LIMITS.viewSteps): void {
  if (depth > LIMITS.viewDepth)
    throw new LimitExceeded(`its tree is more than ${LIMITS.viewDepth} levels deep`);
  if (steps > mostSteps)
    throw new LimitExceeded(`the paths in its tree have more than ${mostSteps} steps in all`);
}
