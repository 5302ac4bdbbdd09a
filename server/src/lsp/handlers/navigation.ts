// Hover, definition and declaration.

import type {
  CancellationToken,
  Location,
  Hover as ProtocolHover,
  TextDocumentPositionParams,
} from 'vscode-languageserver';
import { type Explanation, explainAt } from '../../ide/hover/explain';
import { hoverAt, refusal } from '../../ide/hover/hover';
import type { Place } from '../../syntax/place';
import { unresolvedText } from '../../workspace/program';
import type { Session } from '../session/session';
import { renderLines } from './markdown';

export function serveNavigation(session: Session): void {
  const { connection, documents } = session;

  connection.onHover(({ textDocument: { uri }, position }, token) =>
    session.answer<ProtocolHover | null>(
      uri,
      token,
      async (request) => {
        const { checker, file } = request;
        const offset = documents.offsetAt(file, position);
        const hover = hoverAt(checker, file, offset, session.settings.hover);
        if (!hover) return null;
        const { type, span } = hover;
        const usage =
          type?.member && (await import('./field-usage')).fieldUsageInTime(request, offset, token);
        const lines = [...hover.lines, ...((await usage) || [])];
        const link = type && {
          anchor: { uri, position: documents.positionAt(file, type.offset), name: type.name },
          member: type.member,
        };
        return { contents: renderLines(session, lines, link), range: span && documents.rangeOf(file, span) };
      },
      (unresolved) => {
        const hover = refusal(unresolvedText(unresolved), session.settings.hover);
        return hover ? { contents: renderLines(session, hover.lines) } : null;
      },
    ),
  );

  const locate =
    (placesOf: (explanation: Explanation) => readonly Place[]) =>
    (
      { textDocument, position }: TextDocumentPositionParams,
      token: CancellationToken,
    ): Promise<Location[] | null> =>
      session.answer(textDocument.uri, token, ({ checker, file }) => {
        const explanation = explainAt(checker, file, documents.offsetAt(file, position));
        const places = explanation ? placesOf(explanation) : [];
        return places.length > 0 ? places.map((place) => documents.locationOf(place)) : null;
      });
  connection.onDefinition(
    locate((explanation) => (explanation.kind === 'unknown' ? [] : explanation.declarations)),
  );
  connection.onDeclaration(
    locate((explanation) => (explanation.kind === 'member' ? explanation.owners : [])),
  );
}
