import type { InlayHint } from 'vscode-languageserver';
import { omittedPaths } from '../../../ide/annotations/omitted-paths';
import { pathText } from '../../../semantics/members/member-text';
import { concernsOtherDocuments, refresher } from '../../session/refresher';
import type { RetryOnChange } from '../../session/retry-on-change';
import type { Session } from '../../session/session';

/** A longer path would push the code off the screen. */
const SHOWN_STEPS = 12;

export function serveInlayHints(session: Session, retry: RetryOnChange): void {
  const { connection, documents, client } = session;
  let wasOn = false;
  const refresh = refresher(session, 'workspace/inlayHint/refresh');
  session.onChange((change) => {
    const isOn = session.settings.inlayHints.omittedPath;
    if (client.refreshesHints && concernsOtherDocuments(session, change) && (isOn || wasOn))
      refresh.schedule();
    wasOn = isOn;
  });

  connection.languages.inlayHint.on(async ({ textDocument, range }, token) => {
    if (!session.settings.inlayHints.omittedPath) return [];
    await retry.settle();
    return retry.answer(textDocument.uri, token, async ({ checker, file }, pacer) => {
      const found = await omittedPaths(checker, file, documents.spanAt(file, range), pacer);
      return found.map(({ offset, path }): InlayHint => {
        const position = documents.positionAt(file, offset);
        return {
          position,
          label: `${pathText(path.slice(0, SHOWN_STEPS))}.${path.length > SHOWN_STEPS ? '….' : ''}`,
        };
      });
    });
  });
}
