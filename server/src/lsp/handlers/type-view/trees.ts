// What the Embedding view of our extension asks for.

import type { CancellationToken } from 'vscode-languageserver';
import type { EncoderChoice } from '../../../../../shared/messages';
import {
  ENCODERS_REQUEST,
  type FoundType,
  TREE_REQUEST,
  type Tree,
  type TreeParams,
  type TreeRow,
  TYPE_AT_REQUEST,
} from '../../../../../shared/messages';
import type { FileContext } from '../../../analysis/analysis';
import { targetOf } from '../../../analysis/index/type-uses';
import type { Pacer } from '../../../base/cancellation';
import { LimitExceeded } from '../../../base/limits';
import { embedderRows, embedderTree } from '../../../ide/type-view/embedder-tree';
import { keyRows, suggestedEncoders } from '../../../ide/type-view/key-rows';
import { memberAt } from '../../../ide/type-view/member-at';
import { memberRows, subjectRow } from '../../../ide/type-view/member-rows';
import { mermaid } from '../../../ide/type-view/mermaid';
import { TypeModel } from '../../../ide/type-view/model/type-model';
import { type Row, warningRow } from '../../../ide/type-view/rows';
import { isInstance, type Subject, subjectText } from '../../../ide/type-view/subject';
import { encoderName } from '../../../semantics/encoding/encoder';
import { ENCODERS, encoderAt } from '../../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../../semantics/encoding/libraries/json';
import { placeOf } from '../../../syntax/place';
import type { Package } from '../../../workspace/program';
import { isUnresolved } from '../../../workspace/program';
import { pathOf } from '../../session/documents';
import type { IndexManager } from '../../session/index-manager';
import type { RetryOnChange } from '../../session/retry-on-change';
import type { Session } from '../../session/session';
import { readAnchor, subjectAt } from './anchors';

export function serveTrees(session: Session, indexManager: IndexManager, retry: RetryOnChange): void {
  const { connection, documents } = session;

  connection.onRequest(TYPE_AT_REQUEST, (params: unknown, token: CancellationToken) => {
    const asked = readAnchor(params);
    return session.answer(asked.uri, token, (request): FoundType | null => {
      const subject = subjectAt(session, request, asked);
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
      const { checker, file } = request;
      const viewer = checker.program.packageOf(file).importPath;
      return {
        id: `${targetOf(subject)?.id ?? JSON.stringify(anchor)} ${subjectText(subject, undefined)} from ${viewer}`,
        anchor,
        member: memberAt(checker, file, documents.offsetAt(file, asked.position)),
      };
    });
  });

  connection.onRequest(ENCODERS_REQUEST, (params: unknown, token: CancellationToken) => {
    const anchor = readAnchor(params);
    return retry.answer(anchor.uri, token, async (request): Promise<EncoderChoice[]> => {
      const subject = subjectAt(session, request, anchor);
      const suggested = subject ? await suggestedEncoders(request, subject) : [];
      return [...new Set([...suggested, ...ENCODERS])].map((encoder) => ({
        importPath: encoderName(encoder),
        format: encoder.format,
        isSuggested: suggested.includes(encoder),
      }));
    });
  });

  const rowsOf = async (
    request: FileContext,
    subject: Subject,
    { direction, askedFrom, encoder }: Omit<TreeParams, 'anchor'>,
    pacer: Pacer,
  ): Promise<Row> => {
    const { checker } = request;
    try {
      if (direction === 'members')
        return memberRows(new TypeModel(checker, subject), packageOfDocument(request, askedFrom));
      if (direction === 'keys') return keyRows({ checker, subject }, encoderAt(encoder ?? '') ?? JSON_V1);
      const search = await indexManager.searchAfresh(request, pacer);
      return embedderRows(checker, subject, await embedderTree(search, subject));
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      return { ...subjectRow(checker, subject), children: [warningRow(`cannot answer: ${error.message}`)] };
    }
  };

  connection.onRequest(TREE_REQUEST, (params: Partial<TreeParams> | null, token: CancellationToken) => {
    const anchor = readAnchor(params?.anchor);
    const direction =
      params?.direction === 'embedders' || params?.direction === 'keys' ? params.direction : 'members';
    const askedFrom = typeof params?.askedFrom === 'string' ? params.askedFrom : undefined;
    return retry.answer(anchor.uri, token, async (request, pacer): Promise<Tree | null> => {
      const subject = subjectAt(session, request, anchor);
      if (!subject) return null;
      const root = await rowsOf(request, subject, { direction, askedFrom, encoder: params?.encoder }, pacer);
      return { root: toTreeRow(session, root), mermaid: mermaid(root, direction) };
    });
  });
}

function packageOfDocument({ analysis }: FileContext, uri: string | undefined): Package | undefined {
  const context = uri === undefined ? undefined : analysis.load(pathOf(uri));
  return context && !isUnresolved(context) ? context.checker.program.packageOf(context.file) : undefined;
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
    isFolded: row.isFolded ?? false,
    location: place && session.documents.locationOf(place),
    copies: row.copies ?? {},
    children: (row.children ?? []).map((child) => toTreeRow(session, child)),
  };
}
