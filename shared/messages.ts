// What the client and the server say to each other beyond the protocol.

import type { SETTINGS_SECTION, Settings } from './settings';

/** The `initializationOptions` of our own client. Other editors may send any part of them, or none. */
export interface InitializationOptions {
  readonly settings: Settings;
  /** The server starts no process in a workspace that is not trusted. */
  readonly trusted: boolean;
  /** Whether the client is the VS Code extension, which alone understands the messages below. */
  readonly extension: boolean;
}

/** The `settings` of `workspace/didChangeConfiguration`. */
export type ChangedConfiguration = Readonly<Record<typeof SETTINGS_SECTION, Settings>>;

/** From the server, whenever its `Status` changes. */
export const STATUS_NOTIFICATION = 'embedsight/status';

export interface Status {
  /** Such as `go1.27.3`. Absent where no Go was found. */
  readonly goVersion?: string;
  /** Such as `linux/amd64`. */
  readonly target: string;
  /** What is missing and what mends it, one sentence each. */
  readonly problems: readonly string[];
  readonly indexing: boolean;
}
