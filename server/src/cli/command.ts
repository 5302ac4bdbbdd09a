import { LimitExceeded } from '../base/limits';

export const FINE = 0;
export const FINDINGS = 1;
export const COULD_NOT_RUN = 2;

export type ExitStatus = typeof FINE | typeof FINDINGS | typeof COULD_NOT_RUN;

/** A reason why a command cannot run. Its message is the one line that the user sees. */
export class CommandError extends Error {}

export interface Flag {
  readonly description: string;
  /** What its value is called in the help. A flag without one is a switch. */
  readonly value?: string;
}

export class Arguments {
  constructor(
    readonly positionals: readonly string[],
    private readonly flags: Readonly<Record<string, unknown>>,
  ) {}

  has(flag: string): boolean {
    return this.flags[flag] !== undefined;
  }

  /** Every value given to a flag, whether by repeating it or in a list with commas. */
  list(flag: string): string[] {
    const given = this.flags[flag];
    return (Array.isArray(given) ? given : []).flatMap((value) => String(value).split(',')).filter(Boolean);
  }

  /** The last value given to a flag, commas and all. */
  value(flag: string): string | undefined {
    const given = this.flags[flag];
    return (Array.isArray(given) && given.at(-1)) || undefined;
  }
}

export interface Command {
  readonly name: string;
  /** What follows the name in the usage line, flags aside. */
  readonly operands: string;
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  run(args: Arguments): Promise<ExitStatus>;
}

/** Runs a query about `operand`, and turns a limit that it meets into a `CommandError`. */
export async function answering<Result>(
  operand: string,
  query: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await query();
  } catch (error) {
    throw error instanceof LimitExceeded
      ? new CommandError(`${operand}: cannot answer: ${error.message}`)
      : error;
  }
}
