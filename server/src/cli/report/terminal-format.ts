// Findings for a person at a terminal.

import { counted } from '../output/layout';
import { locationText } from '../output/locations';
import { printable, printableLine, type Style, styled } from '../output/terminal';
import type { Outcome, ReportedFinding } from './outcome';

type Level = ReportedFinding['severity'];

const LEVELS: Readonly<Record<Level, { readonly colour: Style; readonly noun: string }>> = {
  error: { colour: 'red', noun: 'error' },
  warning: { colour: 'yellow', noun: 'warning' },
  information: { colour: 'blue', noun: 'informational finding' },
  hint: { colour: 'cyan', noun: 'hint' },
};

const TAB = '    ';
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/gu;

export function findingOnTerminal(finding: ReportedFinding): string {
  const { severity, message, code, line, related, excerpt } = finding;
  const { colour } = LEVELS[severity];
  const [before = '', marked = '', after = ''] = excerpt.map((part) => printable(part).replaceAll('\t', TAB));
  const gutter = (label: string): string =>
    styled(`${label.padStart(Math.max(5, `${line}`.length))} |`, 'dim');
  const underline = styled('^'.repeat(Math.max(1, widthOf(marked))), 'bold', colour);
  return [
    `${styled(`${locationText(finding)}:`, 'bold')} ${styled(`${severity}:`, 'bold', colour)} ${printableLine(message)} ${styled(`(${code})`, 'dim')}`,
    `${gutter(`${line}`)} ${before}${marked}${after}`,
    `${gutter('')} ${' '.repeat(widthOf(before))}${underline}`,
    ...related.map((each) => `    ${styled(`${locationText(each)}:`, 'dim')} ${printableLine(each.message)}`),
    '\n',
  ].join('\n');
}

export function closingCount({ findings, omissions, failures }: Outcome, fileCount: number): string {
  const counts = Object.entries(LEVELS).flatMap(([level, { colour, noun }]) => {
    const count = findings.filter(({ severity }) => severity === level).length;
    return count > 0 ? [styled(counted(count, noun), 'bold', colour)] : [];
  });
  const isComplete = omissions.length + failures.length === 0;
  const nothing = isComplete ? styled('No findings', 'bold', 'green') : 'No findings';
  const caveat = isComplete ? '' : `, but ${styled('not everything was checked', 'bold', 'red')}`;
  const [first] = findings;
  const advice = first ? ` To learn about a code, run "embedsight rules ${first.code}".` : '';
  return `${counts.join(', ') || nothing} in ${counted(fileCount, 'file')}${caveat}.${advice}\n`;
}

function widthOf(text: string): number {
  return [...text.replace(ZERO_WIDTH, '').replace(DOUBLE_WIDTH, '..')].length;
}
