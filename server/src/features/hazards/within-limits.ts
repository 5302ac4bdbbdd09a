import { LimitExceeded } from '../../base/limits';

/** For a look into other declarations: what lies past a limit there shows nothing, and is no fault of this one. */
export function withinLimits<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitExceeded) return undefined;
    throw error;
  }
}
