// The server tells of its index through the protocol's work-done progress.

import type { WorkDoneProgressEnd } from 'vscode-languageserver';
import type { LanguageClient } from '../support/language-client';

const PROGRESS = '$/progress';

export async function initializeWithProgress(client: LanguageClient): Promise<void> {
  await client.initialize({ window: { workDoneProgress: true } });
}

export function isIndexBuilt(client: LanguageClient): boolean {
  return client.received.some(({ method, params }) => method === PROGRESS && isEnd(params));
}

export async function untilIndexBuilt(client: LanguageClient): Promise<void> {
  await client.take(PROGRESS, isEnd);
}

function isEnd(params: unknown): boolean {
  return (params as { value: Partial<WorkDoneProgressEnd> }).value.kind === 'end';
}
