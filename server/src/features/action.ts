import type { TextEdit } from '../base/text-edit';

/** A change to the file in which it is offered. */
export interface Change {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  /** Whether it may be applied unread, as `check --fix` does. Such a quick fix is also the preferred one. */
  readonly safe: boolean;
}

/** A change that cannot be made safe here. */
export interface RefusedChange {
  readonly title: string;
  readonly reason: string;
}

export type Action = Change | RefusedChange;

export function isChange(action: Action): action is Change {
  return 'edits' in action;
}
