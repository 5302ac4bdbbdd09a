// Supertypes are what a type embeds, and subtypes are its embedders.

import type { TypeHierarchyItem } from 'vscode-languageserver';
import type { FileContext } from '../../../analysis/analysis';
import { targetOf } from '../../../analysis/index/type-uses';
import { directEmbeddings } from '../../../ide/type-view/model/direct-embeddings';
import { type Subject, subjectNear, subjectOf, subjectText } from '../../../ide/type-view/subject';
import type { Checker } from '../../../semantics/checker';
import { underlying } from '../../../semantics/types/declared-types';
import { dereference } from '../../../semantics/types/types';
import { type Place, placeOf } from '../../../syntax/place';
import { unresolvedText } from '../../../workspace/program';
import { MessageType, ShowMessageNotification, SymbolKind } from '../../protocol/library';
import type { IndexManager } from '../../session/index-manager';
import type { RetryOnChange } from '../../session/retry-on-change';
import type { Session } from '../../session/session';
import { subjectAt } from './anchors';

export function serveTypeHierarchy(session: Session, indexManager: IndexManager, retry: RetryOnChange): void {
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
    const { symbol, type, localPackage } = subject;
    const inner = underlying(checker, type);
    const detail = inner.kind === 'unknown' ? unresolvedText(inner.unresolved) : localPackage?.importPath;
    const name =
      symbol?.name ??
      (type.kind === 'unknown'
        ? fallback.file.text.slice(fallback.start, fallback.end)
        : subjectText(subject, localPackage));
    return itemOf(name, inner.kind, detail, symbol?.spec ? placeOf(symbol.spec.name) : fallback);
  };
  const subjectOfItem = (
    request: FileContext,
    { uri, selectionRange, name }: TypeHierarchyItem,
  ): Subject | undefined =>
    subjectAt(session, request, {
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
    session.answer(item.uri, token, (request) => {
      const { checker } = request;
      const subject = subjectOfItem(request, item);
      if (!subject) return null;
      return directEmbeddings(checker, subject.type).map(({ type, syntax }) =>
        subjectItem(checker, subjectOf(dereference(type)), placeOf(syntax)),
      );
    }),
  );

  hierarchy.onSubtypes(({ item }, token) =>
    retry.answer(item.uri, token, async (request, pacer) => {
      const subject = subjectOfItem(request, item);
      const target = subject && targetOf(subject);
      if (!target) return subject ? [] : null;
      const search = await indexManager.searchAfresh(request, pacer);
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
}
