// Rich text as Markdown. Whatever comes from the user's source stays text.

import type { MarkupContent } from 'vscode-languageserver';
import type { RevealParams } from '../../../../shared/messages';
import { REVEAL_TYPE_COMMAND } from '../../../../shared/messages';
import { bulletText, type Inline, type Line, plainText } from '../../ide/rich-text';
import type { Session } from '../session/session';

/** Markup, and the beginnings of what renderers turn into links by themselves. */
const SPECIAL = /[\\`*_[\]<>&#~|$@]|:(?=\/\/)|(?<=www)\./gi;

type ViewTarget = Omit<RevealParams, 'direction'>;

/** `link` leads to the Embedding view, which only our extension has. */
export function renderLines(session: Session, lines: readonly Line[], link?: ViewTarget): MarkupContent {
  if (!session.client.markdown) return { kind: 'plaintext', value: lines.map(plainText).join('\n') };
  const rendered = lines.map(
    (line, at) =>
      breakBetween(lines[at - 1], line) + line.map((inline) => renderInline(session, inline)).join(''),
  );
  if (link && session.client.extension) rendered.push(`\n\n${viewLink(link)}`);
  return { kind: 'markdown', value: rendered.join('') };
}

function breakBetween(before: Line | undefined, line: Line): string {
  const isItem = ([first]: Line): boolean => typeof first === 'object' && 'level' in first;
  if (!before) return '';
  if (isItem(before) !== isItem(line)) return '\n\n';
  return isItem(line) ? '\n' : '  \n';
}

function viewLink(target: ViewTarget): string {
  // VS Code decodes a command's arguments twice, which must not touch the escapes of the URI within them.
  const json = JSON.stringify([{ ...target, direction: 'members' } satisfies RevealParams]).replaceAll(
    '%',
    '\\u0025',
  );
  return `[Show in Embedding view](${linkAddress(`command:${REVEAL_TYPE_COMMAND}?${encodeURIComponent(json)}`)})`;
}

function linkAddress(uri: string): string {
  return uri.replace(/[()<> \\]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

function renderInline(session: Session, inline: Inline): string {
  if (typeof inline === 'string') return inline.replace(SPECIAL, '\\$&');
  if ('level' in inline) return bulletText(inline);
  if (!inline.target) return codeSpan(inline.code);
  const { uri, range } = session.documents.locationOf(inline.target);
  return `[${codeSpan(inline.code)}](${linkAddress(uri)}#L${range.start.line + 1},${range.start.character + 1})`;
}

function codeSpan(code: string): string {
  const longestRun = Math.max(0, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  const padding = longestRun > 0 ? ' ' : '';
  return fence + padding + code.replace(/[\r\n]+/g, ' ') + padding + fence;
}
