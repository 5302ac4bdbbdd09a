// Callers that know a value only by its methods.

import type { Encoder } from '../encoder';
import { GIVES_STRING, MARSHAL_BINARY, MARSHAL_TEXT, UNMARSHAL_BINARY, UNMARSHAL_TEXT } from '../hooks';
import { PLAIN_FIELDS } from './common';

export const TEXT: Encoder = {
  ...PLAIN_FIELDS,
  importPaths: ['encoding'],
  format: 'text',
  walksFields: false,
  marshalers: [MARSHAL_TEXT],
  unmarshalers: [UNMARSHAL_TEXT],
};

export const BINARY: Encoder = {
  ...TEXT,
  format: 'binary',
  marshalers: [MARSHAL_BINARY],
  unmarshalers: [UNMARSHAL_BINARY],
};

export const FMT: Encoder = {
  ...PLAIN_FIELDS,
  importPaths: ['fmt'],
  format: 'fmt',
  marshalers: [
    { name: 'Format', signature: /^func\(fmt\.State, int32\) \(\)$/ },
    { name: 'Error', signature: GIVES_STRING },
    { name: 'String', signature: GIVES_STRING },
  ],
  unmarshalers: [],
};
