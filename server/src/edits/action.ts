import type { TextEdit } from '../base/text-edit';
import type { SourceChange } from './source-change';

export interface AvailableAction {
  readonly title: string;
  readonly change: SourceChange;
  /** Whether it may be applied unread, as `check --fix` does. Such a quick fix is also the preferred one. */
  readonly safe: boolean;
  /** The edits of its one file before they are laid out. Laying out reads the whole file, so many fixes share it. */
  readonly bareEdits?: readonly TextEdit[];
}

/** An action that cannot be made safe here. */
export interface RefusedAction {
  readonly title: string;
  readonly reason: string;
}

export type Action = AvailableAction | RefusedAction;

export function hasChange(action: Action): action is AvailableAction {
  return 'change' in action;
}
