// The server tells of its background work through the protocol's work-done progress.

import { setTimeout as sleep } from 'node:timers/promises';
import type { LanguageClient } from '../support/language-client';

const PROGRESS = '$/progress';

export async function initializeWithProgress(client: LanguageClient): Promise<void> {
  await client.initialize({ window: { workDoneProgress: true } });
}

export type Activity = 'indexing' | 'checking';

interface Progress {
  readonly token: string | number;
  readonly value: { readonly kind: string; readonly title?: string };
}

export function hasFinished(client: LanguageClient, activity: Activity): boolean {
  const progress = client.received
    .filter(({ method }) => method === PROGRESS)
    .map(({ params }) => params as Progress);
  const begun = progress.find(({ value }) => value.title?.includes(activity));
  return progress.some(({ token, value }) => token === begun?.token && value.kind === 'end');
}

export async function untilFinished(client: LanguageClient, activity: Activity): Promise<void> {
  while (!hasFinished(client, activity)) await sleep(5);
}
