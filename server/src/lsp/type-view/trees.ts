// What the Embedding view of our extension asks for.

import type { CancellationToken } from 'vscode-languageserver';
import {
  type Direction,
  type FoundType,
  TREE_REQUEST,
  type Tree,
  type TreeParams,
  type TreeRow,
  TYPE_AT_REQUEST,
} from '../../../../shared/messages';
import type { Pacer } from '../../base/cancellation';
import { LimitExceeded } from '../../base/limits';
import { embedderRows, embedderTree } from '../../features/embedders/embedder-tree';
import { targetOf } from '../../features/embedders/uses';
import { placeOf } from '../../features/place';
import { memberRows, subjectRow } from '../../features/type-view/member-rows';
import { mermaid } from '../../features/type-view/mermaid';
import { type Row, warningRow } from '../../features/type-view/rows';
import { isInstance, type Subject, subjectText } from '../../features/type-view/subject';
import { TypeModel } from '../../features/type-view/type-model';
import type { Question, Session } from '../session';
import { readAnchor, subjectAt } from './anchors';
import type { IndexKeeper } from './index-keeper';
import type { Patience } from './patience';

export function serveTrees(session: Session, keeper: IndexKeeper, patience: Patience): void {
  const { connection, documents } = session;

  connection.onRequest(TYPE_AT_REQUEST, (params: unknown, token: CancellationToken) => {
    const asked = readAnchor(params);
    return session.answer(asked.uri, token, (question): FoundType | null => {
      const subject = subjectAt(session, question, asked);
      if (!subject) return null;
      // A declaration moves less often than the place where its name was met.
      const { symbol } = subject;
      const declared =
        symbol?.spec && !isInstance(subject) ? documents.locationOf(placeOf(symbol.spec.name)) : undefined;
      const anchor = {
        uri: declared?.uri ?? asked.uri,
        position: declared?.range.start ?? asked.position,
        name: symbol?.name,
      };
      return {
        id: `${targetOf(subject)?.id ?? JSON.stringify(anchor)} ${subjectText(subject, undefined)}`,
        anchor,
      };
    });
  });

  const rowsOf = async (
    question: Question,
    subject: Subject,
    direction: Direction,
    pacer: Pacer,
  ): Promise<Row> => {
    const { checker } = question;
    try {
      if (direction === 'members') return memberRows(new TypeModel(checker, subject));
      const search = await keeper.searchAfresh(question, pacer);
      return embedderRows(checker, subject, await embedderTree(search, subject));
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      return { ...subjectRow(checker, subject), children: [warningRow(`cannot answer: ${error.message}`)] };
    }
  };

  connection.onRequest(TREE_REQUEST, (params: Partial<TreeParams> | null, token: CancellationToken) => {
    const anchor = readAnchor(params?.anchor);
    const direction = params?.direction === 'embedders' ? 'embedders' : 'members';
    return patience.answer(anchor.uri, token, async (question, pacer): Promise<Tree | null> => {
      const subject = subjectAt(session, question, anchor);
      if (!subject) return null;
      const root = await rowsOf(question, subject, direction, pacer);
      return { root: toTreeRow(session, root), mermaid: mermaid(root, direction) };
    });
  });
}

/** A side bar is narrow, so what deserves a glance comes before the type. */
function toTreeRow(session: Session, row: Row): TreeRow {
  const { kind, label, detail, remarks = [], data = [], notes = [], place } = row;
  const lines = [[label, detail].filter(Boolean).join(' '), ...remarks, ...notes, data.join(', ')];
  return {
    kind,
    label,
    description: [...remarks, detail].filter(Boolean).join(' · '),
    tooltip: lines.filter(Boolean).join('\n'),
    isDimmed: row.isDimmed ?? false,
    location: place && session.documents.locationOf(place),
    copies: row.copies ?? {},
    children: (row.children ?? []).map((child) => toTreeRow(session, child)),
  };
}
