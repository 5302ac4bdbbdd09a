// The messages behind Show Silent Changes. The findings themselves are published as diagnostics.

/** From the client: takes `SilentChangesParams`, and gives a `SilentChangesSummary` once the findings are published. */
export const SILENT_CHANGES_REQUEST = 'embedsight/silentChanges';

export interface SilentChangesParams {
  /** As git takes it. The automatic comparisons keep it. By default it is `HEAD`. */
  readonly revision?: string;
}

export interface SilentChangesSummary {
  readonly findings: number;
  /** What could not be compared and what fixes it, one sentence each. */
  readonly problems: readonly string[];
}

/** From the client, without parameters: gives the names of the branches and tags of the workspace's repositories. */
export const REVISIONS_REQUEST = 'embedsight/revisions';
