import type { InlayHint, ServerCapabilities } from 'vscode-languageserver';
import { omittedPaths } from '../../features/type-view/omitted-paths';
import { pathText } from '../../features/wording';
import type { Session } from '../session';
import type { Patience } from './patience';
import { concernsOtherDocuments, refresher } from './refresher';

/** A longer path would push the code off the screen. */
const SHOWN_STEPS = 12;

export function serveInlayHints(session: Session, patience: Patience): ServerCapabilities {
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
    await patience.settle();
    return patience.answer(textDocument.uri, token, async ({ checker, file }, pacer) => {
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
  return { inlayHintProvider: true };
}
