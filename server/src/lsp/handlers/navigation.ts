// Hover, definition and declaration.

import type {
  CancellationToken,
  Location,
  ServerCapabilities,
  TextDocumentPositionParams,
} from 'vscode-languageserver';
import { type Explanation, explainAt } from '../../ide/hover/explain';
import { hoverAt, refusal } from '../../ide/hover/hover';
import type { Place } from '../../syntax/place';
import { unresolvedText } from '../../workspace/program';
import type { Session } from '../session/session';
import { renderLines } from './markdown';

export function serveNavigation(session: Session): ServerCapabilities {
  const { connection, documents } = session;

  connection.onHover(({ textDocument, position }, token) =>
    session.answer(
      textDocument.uri,
      token,
      ({ checker, file }) => {
        const hover = hoverAt(checker, file, documents.offsetAt(file, position));
        if (!hover) return null;
        const link = hover.type && {
          uri: textDocument.uri,
          position: documents.positionAt(file, hover.type.offset),
          name: hover.type.name,
        };
        return {
          contents: renderLines(session, hover.lines, link),
          range: hover.span && documents.rangeOf(file, hover.span),
        };
      },
      (unresolved) => ({
        contents: renderLines(session, refusal(unresolvedText(unresolved)).lines),
        range: undefined,
      }),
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

  return { hoverProvider: true, definitionProvider: true, declarationProvider: true };
}
