// All that a command prints goes through here, since names from a user's files must not steer the terminal.

import { COULD_NOT_RUN } from '../command';

/** Control characters, and those that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

/** JSON's spelling, so that a JSON document keeps its meaning. */
function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Keeps tabs and line feeds. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => (found === '\n' || found === '\t' ? found : escaped(found)));
}

export function printableLine(text: string): string {
  return text.replace(UNPRINTABLE, escaped);
}

export function print(text: string): void {
  process.stdout.write(printable(text));
}

/** Writes one line to standard error. */
export function warn(line: string): void {
  process.stderr.write(`${printableLine(line)}\n`);
}

/** For standard output, and only where it is a terminal that wants colour. */
export function styled(text: string, ...styles: Style[]): string {
  const { NO_COLOR, TERM } = process.env;
  if (!process.stdout.isTTY || NO_COLOR || TERM === 'dumb' || text === '') return text;
  return `\x1b[${styles.map((style) => STYLES[style]).join(';')}m${text}\x1b[0m`;
}

/** A reader such as `head` may leave early. The run then goes on unseen, since its status must not depend on that. */
export function guardOutput(): void {
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE' || error.code === 'ECONNRESET') return;
    warn(`embedsight: the output cannot be written (${error.message})`);
    process.exit(COULD_NOT_RUN);
  });
}
