// Rich text as Markdown. Whatever comes from the user's source stays text.

import type { MarkupContent } from 'vscode-languageserver';
import { type Inline, type Line, plainText } from '../features/rich-text';
import type { Session } from './session';

/** Markup, and the beginnings of what renderers turn into links by themselves. */
const SPECIAL = /[\\`*_[\]<>&#~|$@]|:(?=\/\/)|(?<=www)\./gi;

export function renderLines(session: Session, lines: readonly Line[]): MarkupContent {
  if (!session.client.markdown) return { kind: 'plaintext', value: lines.map(plainText).join('\n') };
  const rendered = lines.map((line) => line.map((inline) => renderInline(session, inline)).join(''));
  return { kind: 'markdown', value: rendered.join('  \n') };
}

function renderInline(session: Session, inline: Inline): string {
  if (typeof inline === 'string') return inline.replace(SPECIAL, '\\$&');
  if (!inline.target) return codeSpan(inline.code);
  const { uri, range } = session.documents.locationOf(inline.target);
  const address = uri.replace(/[()<> \\]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
  return `[${codeSpan(inline.code)}](${address}#L${range.start.line + 1},${range.start.character + 1})`;
}

function codeSpan(code: string): string {
  const longestRun = Math.max(0, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  const padding = longestRun > 0 ? ' ' : '';
  return fence + padding + code.replace(/[\r\n]+/g, ' ') + padding + fence;
}
