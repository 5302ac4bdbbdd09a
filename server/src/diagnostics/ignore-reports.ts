// The findings about ignore comments. They need to know what all the other rules have found.

import type { Severities } from '../../../shared/severities';
import { lazy } from '../base/collections';
import type { Span } from '../base/span';
import type { Action } from '../edits/action';
import { changeOf } from '../edits/source-change';
import type { Declaration } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import { nearestCode, unknownCodeText } from './configured';
import type { IgnoreComment, IgnoredCode } from './ignore';
import { ignoreComments, OLDER_CODES } from './ignore';
import type { Finding } from './rule';
import { ruleOf } from './rule-list';
import { UNKNOWN_IGNORE } from './rules/unknown-ignore';
import { UNUSED_IGNORE } from './rules/unused-ignore';

export interface IgnoreUsage {
  /** The declarations that the rules went through. */
  readonly declarations: readonly Declaration[];
  /** False where a missing package, a syntax error or a limit may have hidden a finding. */
  isComplete(): boolean;
  /** The codes in comments that have silenced a finding. */
  readonly used: ReadonlySet<IgnoredCode>;
}

/** Each with its code. */
export function* ignoreFindings(
  file: SourceFile,
  severities: Severities,
  usage: IgnoreUsage,
): Generator<[code: string, finding: Finding]> {
  const isComplete = lazy(usage.isComplete);
  const checked = lazy(() => new Set(usage.declarations));
  const wasChecked = ({ targetLine }: IgnoreComment): boolean => {
    if (usage.declarations.length === file.declarations.length) return true;
    const [start, end] = [file.lines.lineStart(targetLine), file.lines.lineEnd(targetLine)];
    return file.declarations.every((each) => each.end < start || end < each.start || checked().has(each));
  };
  for (const comment of [...ignoreComments(file).values()].flat()) {
    if (comment.codes.length === 0) {
      const message =
        'this comment names no code, and so ignores nothing; write //embedsight:ignore CODE reason';
      yield [UNKNOWN_IGNORE.code, { span: comment, message, related: [] }];
    }
    for (const entry of comment.codes) {
      if (!ruleOf(entry.code)) yield [UNKNOWN_IGNORE.code, unknownCode(file, entry)];
      else if (
        !usage.used.has(entry) &&
        hasRun(entry.code, severities) &&
        wasChecked(comment) &&
        isComplete()
      )
        yield [UNUSED_IGNORE.code, unusedCode(file, comment, entry)];
    }
  }
}

/** Whether every rule that the code silences has looked at the file. A rule without visitors runs elsewhere, as in `diff`. */
function hasRun(code: string, severities: Severities): boolean {
  // Turning off one of two codes that were split changes what the other reports.
  const relatives = Object.entries(OLDER_CODES).filter((pair) => pair.includes(code));
  const hasVisitors = Object.keys(ruleOf(code)?.visit ?? {}).length > 0;
  return hasVisitors && [code, ...relatives.flat()].every((each) => severities[each] !== 'off');
}

function unknownCode(file: SourceFile, { code, start, end }: IgnoredCode): Finding {
  const nearest = nearestCode(code);
  const fixes = (): Action[] =>
    nearest
      ? [
          {
            title: `Change to ${nearest}`,
            change: changeOf(file, [{ start, end, text: nearest }]),
            safe: false,
          },
        ]
      : [];
  return {
    span: { start, end },
    message: `this comment ignores the ${unknownCodeText(code)}`,
    related: [],
    fixes,
  };
}

function unusedCode(file: SourceFile, comment: IgnoreComment, entry: IgnoredCode): Finding {
  const { code, start, end } = entry;
  const isOnly = comment.codes.length === 1;
  const title = isOnly ? 'Remove the ignore comment' : `Remove ${code} from the ignore comment`;
  const withComma = file.text[end] === ',' ? { start, end: end + 1 } : { start: start - 1, end };
  // Not safe: in another build the comment may silence something.
  const fixes = (): Action[] => [
    {
      title,
      change: changeOf(file, [{ ...(isOnly ? withBlanks(file, comment) : withComma), text: '' }]),
      safe: false,
    },
  ];
  const message = `there is no ${code} finding here for this comment to silence`;
  return { span: { start, end }, message, related: [], fixes };
}

/** A comment with the space before it, or its whole line where it stands alone. */
function withBlanks({ text, lines }: SourceFile, { start, end }: Span): Span {
  const { line } = lines.positionAt(start);
  const lineStart = lines.lineStart(line);
  const code = text.slice(lineStart, start).trimEnd();
  return code === ''
    ? { start: lineStart, end: lines.lineStart(line + 1) }
    : { start: lineStart + code.length, end };
}
