// What the server and its check process say to each other.

import type { Severities } from '../../../../../shared/severities';
import type { FileResult } from '../../../diagnostics/check/plain-results';
import type { WorkspaceState } from '../../../workspace/workspace';

/** The one argument with which the bundle runs as the check process. */
export const CHECK_PROCESS_ARGUMENT = '--check-for-server';

/** One check of each kind runs at a time, and that of a document interrupts that of a folder. */
export type CheckSubject =
  | { readonly kind: 'document'; readonly path: string; readonly severities: Severities }
  | {
      readonly kind: 'folder';
      readonly directory: string;
      readonly names: readonly string[];
      readonly severities: Severities;
    };

export type CheckKind = CheckSubject['kind'];

export type CheckRequest = CheckSubject & {
  /** Where it is that of the latest request of some kind, the facts of that request still hold. */
  readonly state: WorkspaceState | { readonly sameAs: CheckKind };
};

/** Ends the check of a document, if one runs. */
export const CANCEL_DOCUMENT = 'cancel';

export interface CheckResults {
  /** Of the files that have findings. */
  readonly results: readonly FileResult[];
  /** The folders that the check has read, and that may change. */
  readonly folders: readonly string[];
}

export type CheckResponse = { readonly kind: CheckKind } & (
  | ({ readonly outcome: 'checked' } & CheckResults)
  /** Also where a file changed while it was read. */
  | { readonly outcome: 'cancelled' }
  | { readonly outcome: 'fault'; readonly stack: string }
);
