import { Buffer } from 'node:buffer';
import { decodeSource } from '../base/encoding';

// Byte escapes are matched as a run, since several of them may spell one character.
const ESCAPE =
  /((?:\\x[\da-fA-F]{2}|\\[0-7]{3})+)|\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|\\(.)/g;
const CONTROLS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

function byteOf(digits: string): number {
  return digits.startsWith('x') ? Number.parseInt(digits.slice(1), 16) : Number.parseInt(digits, 8);
}

/** The value of a raw or interpreted string literal, given with its quotes. */
export function stringValue(text: string): string {
  const content = text.slice(1, -1);
  if (text.startsWith('`')) return content.replaceAll('\r', '');
  if (!content.includes('\\')) return content;
  return content.replace(ESCAPE, (_, bytes: string | undefined, code: string | undefined, letter: string) => {
    if (bytes) return decodeSource(Buffer.from(bytes.split('\\').slice(1).map(byteOf)));
    if (code) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    return CONTROLS[letter] ?? letter;
  });
}
