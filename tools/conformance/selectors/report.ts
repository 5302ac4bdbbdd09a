import { styleText } from 'node:util';
import { ASPECTS } from './compare';
import { quote } from './source-text';
import { type Cause, type Example, GROUPS, type Tally, total } from './tally';

const LONGEST_QUOTE = 160;

function styled(style: 'bold' | 'dim' | 'red' | 'yellow', text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** Rounds down, so that one miss in a million does not read as 100%. */
export function formatPercentage(percentage: number): string {
  return `${(Math.floor(percentage * 1000) / 1000).toFixed(3)}%`;
}

/** The gravest cause comes last, nearest to the table and the prompt. */
export function formatMisses(tally: Tally, exampleCount: number): string[] {
  const isWrong = (cause: Cause): number => Number(cause.grade === 'wrong');
  return [...tally.causes.values()]
    .sort((a, b) => isWrong(a) - isWrong(b) || a.promoted - b.promoted || a.direct - b.direct)
    .flatMap((cause) => {
      const grade = styled(cause.grade === 'wrong' ? 'red' : 'yellow', cause.grade);
      const counts = `${formatCount(cause.promoted)} promoted, ${formatCount(cause.direct)} direct`;
      const examples = [...cause.examples.values()]
        .sort((a, b) => Number(b.isPromoted) - Number(a.isPromoted))
        .slice(0, exampleCount);
      return [`${grade}: ${styled('bold', cause.title)} (${counts})`, ...examples.flatMap(formatExample), ''];
    });
}

function formatExample({ place, miss }: Example): string[] {
  const { location, line } = quote(place);
  return [
    `  ${location}`,
    `      ${styled('dim', line.slice(0, LONGEST_QUOTE))}`,
    ...(miss.wanted ? [`      wanted  ${miss.wanted}`] : []),
    ...(miss.got ? [`      got     ${miss.got}`] : []),
  ];
}

export function formatTable(tally: Tally): string[] {
  const row = (group: string, aspect: string, cells: readonly string[]): string =>
    group.padEnd(21) + aspect.padEnd(10) + cells.map((cell) => cell.padStart(10)).join('');
  const rows = GROUPS.flatMap((group) =>
    ASPECTS.flatMap((aspect, index) => {
      const counts = tally.counts(group, aspect);
      if (total(counts) === 0) return [];
      const cells = [counts.right, counts.silent, counts.wrong].map(formatCount);
      const share = formatPercentage((100 * counts.right) / total(counts));
      const line = row(index === 0 ? group : '', aspect, [...cells, share]);
      return [counts.wrong > 0 ? styled('red', line) : line];
    }),
  );
  return [styled('bold', row('', '', ['right', 'silent', 'wrong', 'share'])), ...rows];
}
