import type { DocumentPosition } from './messages';

/** The client's command that takes `PeekParams`, and shows the locations as it does references. */
export const PEEK_LOCATIONS_COMMAND = 'embedsight.peekLocations';

export interface PeekParams<Location = object> extends DocumentPosition {
  readonly locations: readonly Location[];
}
