// Each extreme program in a server of its own, which must then go on serving its neighbour.

import { join } from 'node:path';
import type { PublishDiagnosticsParams } from 'vscode-languageserver';
import { LineIndex } from '../../server/src/base/line-index';
import { EXTREMES, type Extreme, ORDINARY } from '../support/extremes';
import { type LanguageClient, uriOf } from '../support/language-client';
import { figure, printTable, timed } from './figures';
import { manyFindings } from './many-findings';
import { withModule } from './scratch';
import { EMBEDSIGHT, megabytes, megabytesOfChildren, withServer } from './servers';

export async function extremes(): Promise<void> {
  const rows = [['extremes', 'Outcome', 'Hover', 'Diagnostics', 'Neighbour', 'Peak memory']];
  for (const extreme of EXTREMES) {
    const files = [
      ['extreme.go', extreme.source()],
      ['ordinary.go', ORDINARY.source()],
    ] as const;
    rows.push(
      await withModule(files, (folder) =>
        withServer(EMBEDSIGHT, folder, (client) => measure(client, extreme)),
      ),
    );
  }
  printTable(rows);
  await manyFindings();
}

async function measure(client: LanguageClient, extreme: Extreme): Promise<string[]> {
  await client.initialize();
  let answer = '';
  const hover = await timed(async () => {
    answer = await openAndHover(client, 'extreme.go', extreme);
  });
  const diagnostics = await timed(() =>
    client.take<PublishDiagnosticsParams>('textDocument/publishDiagnostics'),
  );
  const neighbour = await timed(() => openAndHover(client, 'ordinary.go', ORDINARY));
  return [
    extreme.name,
    answer.startsWith('Embedsight cannot') ? 'refused' : 'answered',
    ...[hover, diagnostics, neighbour].map((milliseconds) => `${figure(milliseconds)} ms`),
    `${figure(megabytes(client, 'peak') + megabytesOfChildren(client))} MB`,
  ];
}

async function openAndHover(
  client: LanguageClient,
  name: string,
  { source, wanted }: Extreme,
): Promise<string> {
  const [uri, text] = [uriOf(join(client.folder, name)), source()];
  const { line, column } = new LineIndex(text).positionAt(text.lastIndexOf('.X') + 1);
  await client.open(uri, text);
  const answer = await client.hover(uri, { line, character: column });
  if (!wanted.test(answer)) throw new Error(`wanted ${wanted}, got "${answer.slice(0, 200)}"`);
  return answer;
}
