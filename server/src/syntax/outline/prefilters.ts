// Tests on a file's raw text that rule out a declaration, many times quicker than a skim.

const BLANKS = '[\\0-\\t\\v- \\ufeff]*';
const COMMENT_END = '\\*/';
const SPEC_KEYWORD = 'type|var|const';
const GROUP_OPENER = `(?:${SPEC_KEYWORD}|${COMMENT_END}|\\n)${BLANKS}\\(`;
/** In `append(pods, Pod{})` the comma parts no declared names. */
const NAMES_COMMA = ',(?! *\\w+[{.:])';
const BEFORE_NAME = `[;\\n]|${NAMES_COMMA}|${COMMENT_END}|${SPEC_KEYWORD}|func|${GROUP_OPENER}`;
const BEFORE_METHOD_NAME = `\\)|${COMMENT_END}`;

/** Also matches groups, generic types and comments that might hide one. */
export const MAY_DECLARE_ALIAS = /type\s*\(|type\s*\/[/*]|type\s+[^\s=[/]+\s*(?:[=/]|\[(?![\]\d]))/;

export function mayDeclare(name: string): RegExp {
  return wordBehind(BEFORE_NAME, name);
}

export function mayDeclareMethod(name: string): RegExp {
  return wordBehind(BEFORE_METHOD_NAME, name);
}

/** The word comes first in the pattern, since a literal is what the matcher finds fastest. */
function wordBehind(before: string, word: string): RegExp {
  const literal = word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return new RegExp(`${literal}(?!\\w)(?<=(?:${before})${BLANKS}${literal})`);
}
