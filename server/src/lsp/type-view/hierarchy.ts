// Supertypes are what a type embeds, and subtypes are its embedders.

import type { ServerCapabilities, TypeHierarchyItem } from 'vscode-languageserver';
import { targetOf } from '../../features/embedders/uses';
import { type Place, placeOf } from '../../features/place';
import { directEmbeddings } from '../../features/type-view/direct-embeddings';
import { type Subject, subjectNear, subjectOf, subjectText } from '../../features/type-view/subject';
import { gapText } from '../../features/wording';
import type { Checker } from '../../semantics/checker';
import { underlying } from '../../semantics/declared-types';
import { dereference } from '../../semantics/types';
import { MessageType, ShowMessageNotification, SymbolKind } from '../protocol';
import type { Question, Session } from '../session';
import { subjectAt } from './anchors';
import type { IndexKeeper } from './index-keeper';
import type { Patience } from './patience';

export function serveTypeHierarchy(
  session: Session,
  keeper: IndexKeeper,
  patience: Patience,
): ServerCapabilities {
  const { connection, documents } = session;
  const hierarchy = connection.languages.typeHierarchy;

  const itemOf = (
    name: string,
    kind: string,
    detail: string | undefined,
    place: Place,
  ): TypeHierarchyItem => {
    const { uri, range } = documents.locationOf(place);
    return {
      name,
      kind: kind === 'interface' ? SymbolKind.Interface : SymbolKind.Struct,
      detail,
      uri,
      range,
      selectionRange: range,
    };
  };
  /** A type without a declaration of its own stands at `fallback`. */
  const subjectItem = (checker: Checker, subject: Subject, fallback: Place): TypeHierarchyItem => {
    const { symbol, type, home } = subject;
    const inner = underlying(checker, type);
    const detail = inner.kind === 'unknown' ? gapText(inner.gap) : home?.importPath;
    const name =
      symbol?.name ??
      (type.kind === 'unknown'
        ? fallback.file.text.slice(fallback.start, fallback.end)
        : subjectText(subject, home));
    return itemOf(name, inner.kind, detail, symbol?.spec ? placeOf(symbol.spec.name) : fallback);
  };
  const subjectOfItem = (
    question: Question,
    { uri, selectionRange, name }: TypeHierarchyItem,
  ): Subject | undefined =>
    subjectAt(session, question, {
      uri,
      position: selectionRange.start,
      name: String(name).includes('{') ? undefined : name,
    });

  hierarchy.onPrepare(({ textDocument, position }, token) =>
    session.answer(textDocument.uri, token, ({ checker, file }) => {
      const offset = documents.offsetAt(file, position);
      const subject = subjectNear(checker, file, offset);
      return subject ? [subjectItem(checker, subject, { file, start: offset, end: offset })] : null;
    }),
  );

  hierarchy.onSupertypes(({ item }, token) =>
    session.answer(item.uri, token, (question) => {
      const { checker } = question;
      const subject = subjectOfItem(question, item);
      if (!subject) return null;
      return directEmbeddings(checker, subject.type).map(({ type, syntax }) =>
        subjectItem(checker, subjectOf(dereference(type)), placeOf(syntax)),
      );
    }),
  );

  hierarchy.onSubtypes(({ item }, token) =>
    patience.answer(item.uri, token, async (question, pacer) => {
      const subject = subjectOfItem(question, item);
      const target = subject && targetOf(subject);
      if (!target) return subject ? [] : null;
      const search = await keeper.searchAfresh(question, pacer);
      const { embedders, missing } = await search.embeddersOf(target);
      if (missing.length > 0) {
        const message = `The list of embedders may be incomplete: ${missing[0]}`;
        void connection.sendNotification(ShowMessageNotification.type, {
          type: MessageType.Warning,
          message,
        });
      }
      return embedders.map(({ name, kind, importPath, within, place }) =>
        itemOf(name, kind, within ? `in ${importPath}.${within}` : importPath, place),
      );
    }),
  );
  return { typeHierarchyProvider: true };
}
