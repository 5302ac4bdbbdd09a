// What the server and its check process say to each other.

import type { Severities } from '../../../../../shared/severities';
import type { FileResult } from '../../../diagnostics/check/plain-results';
import type { WorkspaceState } from '../../../workspace/workspace';

/** The one argument with which the bundle runs as the check process. */
export const CHECK_PROCESS_ARGUMENT = '--check-for-server';

export interface FolderRequest {
  /** Absent where it is that of the request before, whose facts then still hold. */
  readonly state: WorkspaceState | undefined;
  readonly directory: string;
  readonly names: readonly string[];
  readonly severities: Severities;
}

export type FolderResponse =
  /** Of the files that have findings. */
  | { readonly kind: 'results'; readonly results: readonly FileResult[] }
  /** A file changed while it was read. */
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'fault'; readonly stack: string };
