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

/** As in the protocol. */
interface Position {
  readonly line: number;
  readonly character: number;
}

interface Location {
  readonly uri: string;
  readonly range: { readonly start: Position; readonly end: Position };
}

/** What a type offers, or who embeds it. */
export type TreeDirection = 'members' | 'embedders';

/** A place at which a type is found. The name finds it again after an edit has moved it. */
export interface TypeAnchor {
  readonly uri: string;
  readonly position: Position;
  readonly name?: string;
}

/** From the client: takes a `TypeAnchor` at the cursor, and gives a `FoundType` or null. */
export const TYPE_AT_REQUEST = 'embedsight/typeAt';

export interface FoundType {
  /** Equal for one type, wherever it is asked about. */
  readonly id: string;
  readonly anchor: TypeAnchor;
}

/** From the client: takes `TreeParams`, and gives a `Tree` or null. Embedders come once the index is whole. */
export const TREE_REQUEST = 'embedsight/tree';

export interface TreeParams {
  readonly anchor: TypeAnchor;
  readonly direction: TreeDirection;
}

export interface Tree {
  readonly root: TreeRow;
  readonly mermaid: string;
}

export type RowKind = 'struct' | 'interface' | 'field' | 'method' | 'note' | 'warning';

/** What a row's menu offers to copy. */
export type RowCopies = Readonly<Partial<Record<'selector' | 'stableName' | 'index' | 'jsonPath', string>>>;

/** Its strings are plain text, and may come from the user's source. */
export interface TreeRow {
  readonly kind: RowKind;
  readonly label: string;
  readonly description: string;
  readonly tooltip: string;
  readonly isDimmed: boolean;
  readonly location?: Location;
  readonly copies: RowCopies;
  readonly children: readonly TreeRow[];
}

/** The client's command that takes `TreeParams`. It is the only one that a hover's link may run. */
export const REVEAL_TYPE_COMMAND = 'embedsight.revealType';

/** The client's command that takes a `Location`. */
export const OPEN_LOCATION_COMMAND = 'embedsight.openLocation';
