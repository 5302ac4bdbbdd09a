// A Bloom filter of the words of a text. It takes about two bytes for each distinct word.

export type WordFilter = Uint8Array;

const BITS_PER_WORD = 12;
const PROBES = 4;
const LENGTH_STEP = 1.4;
/** Characters between two pauses, which take about a tenth of a millisecond. */
const STRIDE = 30_000;

const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

export function isWordCharacter(code: number): boolean {
  return (
    (code >= 97 && code <= 122) ||
    (code >= 65 && code <= 90) ||
    (code >= 48 && code <= 57) ||
    code === 95 ||
    code > 127
  );
}

/** Yields now and then, so that a large file can be read in slices. */
export function* buildWordFilter(text: string): Generator<void, WordFilter> {
  const hashes = new Set<number>();
  for (let at = 0; at < text.length; ) {
    at = collectHashes(text, at, at + STRIDE, hashes);
    yield;
  }
  const filter = new Uint8Array(filterLength(hashes.size));
  for (const hash of hashes) {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(filter, hash, probe);
      filter[bit >> 3] = (filter[bit >> 3] ?? 0) | (1 << (bit & 7));
    }
  }
  return filter;
}

/** It grows in steps, since another length has other false hits, which would outdate the cached searches. */
function filterLength(words: number): number {
  const bytes = (words * BITS_PER_WORD) / 8 + 1;
  return Math.ceil(LENGTH_STEP ** Math.ceil(Math.log(bytes) / Math.log(LENGTH_STEP)));
}

/** Reads on to the end of the word at `limit`, and gives the offset behind it. */
function collectHashes(text: string, start: number, limit: number, hashes: Set<number>): number {
  let at = start;
  for (const end = Math.min(limit, text.length); at < end; at++) {
    let hash = FNV_OFFSET;
    const first = at;
    for (; at < text.length && isWordCharacter(text.charCodeAt(at)); at++)
      hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
    // Thirty bits fit a small integer, which a set holds without allocating.
    if (at > first) hashes.add(hash >>> 2);
  }
  return at;
}

/** A test for one word. It may pass a filter whose text lacks the word, but never fails one that has it. */
export function mayHaveWord(word: string): (filter: WordFilter) => boolean {
  const hashes = new Set<number>();
  collectHashes(word, 0, word.length, hashes);
  const [hash = 0] = hashes;
  return (filter): boolean => {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(filter, hash, probe);
      if (!((filter[bit >> 3] ?? 0) & (1 << (bit & 7)))) return false;
    }
    return true;
  };
}

function bitOf({ length }: WordFilter, hash: number, probe: number): number {
  return (hash + probe * ((Math.imul(hash, 0x9e3779b1) >>> 8) | 1)) % (length * 8);
}

/** The offsets at which a text has a word, comments and strings included. */
export function* offsetsOfWord(text: string, word: string): Generator<number> {
  for (let at = text.indexOf(word); at >= 0 && word !== ''; at = text.indexOf(word, at + word.length)) {
    if (!isWordCharacter(text.charCodeAt(at - 1)) && !isWordCharacter(text.charCodeAt(at + word.length)))
      yield at;
  }
}
