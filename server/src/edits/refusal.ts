import { basename } from 'node:path';
import { LimitExceeded } from '../base/limits';
import type { Place } from '../syntax/place';
import type { Action, AvailableAction } from './action';

/** Thrown where an edit cannot be made safe. The message is a clause for the user. */
export class Refusal extends Error {}

/** The result of `work`, or the refusal or limit that stopped it. */
export function attempt<Result>(work: () => Result): Result | Refusal {
  try {
    return work();
  } catch (error) {
    return asRefusal(error);
  }
}

export function attemptAsync<Result>(work: () => Promise<Result>): Promise<Result | Refusal> {
  return work().catch(asRefusal);
}

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof LimitExceeded) return new Refusal(error.message);
  throw error;
}

/** The change that `work` makes, or the reason why it refused. */
export function actionOf(
  title: string,
  work: () => Omit<AvailableAction, 'title'> & { title?: string },
): Action {
  const result = attempt(work);
  return result instanceof Refusal
    ? { title, reason: result.message }
    : Object.assign(result, { title: result.title ?? title });
}

/** `server.go:12`, for a reason that points elsewhere. */
export function placeText({ file, start }: Place): string {
  return `${basename(file.path)}:${file.lines.positionAt(start).line + 1}`;
}
