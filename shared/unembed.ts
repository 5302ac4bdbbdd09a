// What the client and the server say to each other about un-embedding.

import type { DocumentPosition } from './messages';

/** What a finding is about. Its cure gives that up, where a plain un-embed would keep it. */
export interface Cure {
  /** Methods that are not forwarded. */
  readonly methods?: readonly string[];
  /** A format, such as `JSON`, whose methods are not forwarded and whose keys are not kept. */
  readonly format?: string;
}

/** The position is on the field's name. */
export interface UnembedParams extends DocumentPosition {
  readonly name?: string;
  readonly cure?: Cure;
}

/** The client's command that asks for a name, and previews the change. It takes `UnembedParams` with a suggestion. */
export const UNEMBED_COMMAND = 'embedsight.unembed';

/** From the client: takes `UnembedParams`, and gives an `UnembedResult`. */
export const UNEMBED_REQUEST = 'embedsight/unembed';

export type UnembedResult<Edit, Location> =
  { readonly title: string; readonly edit: Edit } | { readonly reason: string; readonly location?: Location };
