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

/** From the client, with `GoplsState`, after each start and whenever that changes. */
export const GOPLS_NOTIFICATION = 'embedsight/gopls';

export interface GoplsState {
  /** Whether gopls runs beside us, and so reports the compiler's errors already. */
  readonly isActive: boolean;
}

/** From the server, whenever its `Status` changes. */
export const STATUS_NOTIFICATION = 'embedsight/status';

export interface Status {
  /** Such as `go1.27.3`. Absent where no Go was found. */
  readonly goVersion?: string;
  /** Such as `linux/amd64`. */
  readonly target: string;
  /** What is missing and what fixes it, one sentence each. */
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

/** What a type offers, who embeds it, or the keys that an encoder gives it. */
export type TreeDirection = 'members' | 'embedders' | 'keys';

/** A place at which a type is found. The name finds it again after an edit has moved it. */
export interface TypeAnchor {
  readonly uri: string;
  readonly position: Position;
  readonly name?: string;
}

/** From the client: takes a `TypeAnchor` at the cursor, and gives a `FoundType` or null. */
export const TYPE_AT_REQUEST = 'embedsight/typeAt';

export interface FoundType {
  /** Equal for one type, wherever in one package it is asked about. */
  readonly id: string;
  readonly anchor: TypeAnchor;
  /** The selector of the member at the cursor, such as `Shape.Point.X`. */
  readonly member?: string;
}

/** From the client: takes `TreeParams`, and gives a `Tree` or null. Embedders come once the index is whole. */
export const TREE_REQUEST = 'embedsight/tree';

export interface TreeParams {
  readonly anchor: TypeAnchor;
  readonly direction: TreeDirection;
  /** The document that the user came from. What its package cannot use is folded away. */
  readonly askedFrom?: string;
  /** For `keys`: the import path of a library. */
  readonly encoder?: string;
}

/** From the client: takes a `TypeAnchor`, and gives an `EncoderChoice` for every library, or null. */
export const ENCODERS_REQUEST = 'embedsight/encoders';

export interface EncoderChoice {
  readonly importPath: string;
  /** Such as `YAML`. */
  readonly format: string;
  /** Whether the type's tags or uses point to it. */
  readonly isSuggested: boolean;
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
  /** Whether its children are of so little use that it starts closed. */
  readonly isFolded: boolean;
  readonly location?: Location;
  readonly copies: RowCopies;
  readonly children: readonly TreeRow[];
}

export interface RevealParams extends TreeParams {
  /** The selector of the member to select, such as `Shape.Point.X`. */
  readonly member?: string;
}

/** The client's command that takes `RevealParams`. It is the only one that a hover's link may run. */
export const REVEAL_TYPE_COMMAND = 'embedsight.revealType';

/** The client's command that takes a `Location`. */
export const OPEN_LOCATION_COMMAND = 'embedsight.openLocation';

/** The folder beside the bundle that holds each rule's explanation, as `CODE.md`. */
export const RULE_PAGES_FOLDER = 'rules';

export interface DocumentPosition {
  readonly uri: string;
  readonly position: Position;
}

/** The client's command that takes a `DocumentPosition` on an embedded field or a struct's name, and opens the picker. */
export const FORWARD_METHODS_COMMAND = 'embedsight.forwardMethods';

/** From the client: takes a `DocumentPosition`, and gives a list of `ForwardableMethod` or null. */
export const FORWARDABLE_REQUEST = 'embedsight/forwardable';

export interface ForwardableMethod {
  /** Such as `Base.Close`, which is `path` and `name`. */
  readonly selector: string;
  readonly name: string;
  readonly path: string;
  /** Such as `() error`. */
  readonly signature: string;
  readonly note?: string;
}

/** From the client: takes `ForwardParams`, and gives a list of `ForwardChoice`, the default first, or null. */
export const FORWARD_REQUEST = 'embedsight/forward';

export interface ForwardParams extends DocumentPosition {
  readonly selectors: readonly string[];
}

/** One way to write the forwarders, or why there is none. A title that warns ends in parentheses. */
export type ForwardChoice =
  | { readonly title: string /** The protocol's `WorkspaceEdit`. */; readonly edit: object }
  | { readonly title: string; readonly reason: string };
