import { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { FieldSearch } from '../../analysis/promotion/field-search';
import { placeOf } from '../../syntax/place';
import { freshRequest } from '../session/fresh-request';
import type { Session } from '../session/session';

/** Only what passes through an embedded field without naming it. gopls gives the rest, and editors merge the two. */
export function serveReferences(session: Session): void {
  const { connection, documents } = session;
  connection.onReferences(({ textDocument, position }, token) =>
    session.answer(textDocument.uri, token, async (request) => {
      const offset = documents.offsetAt(request.file, position);
      if (!EmbeddedField.at(request, offset)) return null;
      const embedded = EmbeddedField.at(freshRequest(session, request), offset);
      const uses = embedded ? await (await FieldSearch.start(embedded)).references() : [];
      return uses.map(({ access }) => documents.locationOf(placeOf(access.name)));
    }),
  );
}
