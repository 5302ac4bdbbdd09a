// Timing, statistics and tables.

export async function timed(action: () => unknown): Promise<number> {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

export function percentile(samples: readonly number[], percent: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil((sorted.length * percent) / 100) - 1)] ?? Number.NaN;
}

export function median(samples: readonly number[]): number {
  return percentile(samples, 50);
}

export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

/** The median, with the least and the greatest sample. */
export function spread(samples: readonly number[], unit: string): string {
  const range = `${figure(percentile(samples, 0))}–${figure(percentile(samples, 100))}`;
  return `${figure(median(samples))} ${unit} (${range})`;
}

/** In Markdown, as docs/performance.md has it. The first row is the heading. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const line = (row: readonly string[]): string =>
    `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`;
  const [heading = [], ...body] = rows;
  console.log([heading, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n'), '\n');
}

export async function repeat<Result>(count: number, measure: () => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < count) results.push(await measure());
  return results;
}
