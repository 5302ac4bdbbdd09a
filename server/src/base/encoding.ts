import { Buffer, isAscii, isUtf8 } from 'node:buffer';

// A byte that is not UTF-8 is kept as a lone surrogate, so that a rewritten file loses nothing.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** Latin-1 is decoded fastest, but Node puts a longer string outside V8's heap, whence it returns slowly. */
const LATIN1_LIMIT = 1_000_000;

/** Decodes a source file so that `encodeSource` gives back its bytes, a byte-order mark included. */
export function decodeSource(bytes: Buffer): string {
  if (bytes.length < LATIN1_LIMIT && isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  let text = '';
  let validFrom = 0;
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes.readUInt8(at);
    const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length === 1 || isUtf8(bytes.subarray(at, at + length))) {
      at += length;
    } else {
      text += bytes.toString('utf8', validFrom, at) + String.fromCharCode(ESCAPE_BASE + lead);
      validFrom = ++at;
    }
  }
  return text + bytes.toString('utf8', validFrom);
}

export function encodeSource(text: string): Buffer {
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

/** UTF-16 shows as its byte-order mark, or as a NUL beside the first ASCII character. */
export function isUtf16(bytes: Buffer): boolean {
  if (bytes.length < 2) return false;
  const firstUnit = bytes.readUInt16BE(0);
  return firstUnit === 0xfeff || firstUnit === 0xfffe || (bytes[0] === 0) !== (bytes[1] === 0);
}
