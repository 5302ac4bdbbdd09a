// What a result can depend on, each as one string, so that a cache can tell when it is stale.

export type InputKind =
  /** The whole text of a file. */
  | 'text'
  /** The text of some declarations in a row, by their file, the index of the first, and their number. */
  | 'body'
  /** Which functions of a file have a word in their body. The third part is their indices, as they were. */
  | 'mentions'
  /** As `mentions`, for the source of a regular expression that the function's text matches. */
  | 'matches'
  /** Whether a path is a file, a folder or absent. The second part is what it was. */
  | 'status'
  /** The Go files of a folder, without the bodies of their functions. */
  | 'outline'
  /** The Go files of a folder that should never change. */
  | 'frozen'
  /** Which files of a set may hold a word. */
  | 'word';

const SEPARATOR = '\0';

/** Whether it is about some functions of one file. */
export function isPartOfFile(kind: InputKind): boolean {
  return kind === 'body' || kind === 'mentions' || kind === 'matches';
}

export function inputOf(kind: InputKind, ...parts: readonly string[]): string {
  return [kind, ...parts].join(SEPARATOR);
}

export function partsOfInput(input: string): [InputKind, ...string[]] {
  return input.split(SEPARATOR) as [InputKind, ...string[]];
}
