import { readFileSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { remember } from '../../../server/src/base/collections';
import { decodeSource } from '../../../server/src/base/encoding';
import type { OraclePlace } from '../../support/oracle';

const LINE_FEED = 10;

/** The oracle counts bytes, and the product UTF-16 units. */
class SourceText {
  /** Where the bytes and the units drift further apart: the end of each run outside ASCII. */
  private readonly drifts: { readonly byte: number; readonly unit: number }[] = [];

  constructor(readonly bytes: Buffer) {
    let drift = 0;
    for (const run of bytes.toString('latin1').matchAll(/[\x80-\xff]+/g)) {
      const end = run.index + run[0].length;
      drift += run[0].length - decodeSource(bytes.subarray(run.index, end)).length;
      this.drifts.push({ byte: end, unit: end - drift });
    }
  }

  unitOffset(byteOffset: number): number {
    const last = this.drifts.findLast(({ byte }) => byte <= byteOffset);
    return last ? last.unit + byteOffset - last.byte : byteOffset;
  }
}

const texts = new LRUCache<string, SourceText>({ max: 2_000 });

function textOf(path: string): SourceText {
  return remember<string, SourceText>(texts, path, () => new SourceText(readFileSync(path)));
}

export function unitOffset({ file, offset }: OraclePlace): number {
  return textOf(file).unitOffset(offset);
}

/** The place as `embedsight explain` takes it, and the line that it is on. */
export function quote({ file, offset }: OraclePlace): { location: string; line: string } {
  const { bytes } = textOf(file);
  const start = bytes.lastIndexOf(LINE_FEED, offset) + 1;
  const line = bytes.toString('latin1', 0, start).split('\n').length;
  const end = bytes.indexOf(LINE_FEED, offset);
  return {
    location: `${file}:${line}:${offset - start + 1}`,
    line: bytes.toString('utf8', start, end < 0 ? bytes.length : end).trim(),
  };
}
