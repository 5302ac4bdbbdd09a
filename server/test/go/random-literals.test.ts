import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gofmt } from '../../../tools/conformance/rewrites/gofmt';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { randomProgram } from '../refactorings/random-literals';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const LITERALS = 300;
const seeds = Array.from({ length: Number(process.env.LITERAL_SEEDS ?? 1) }, (_, index) => index + 1);

test.each(seeds)('expanding and flattening keep values, order, comments and gofmt, for seed %i', (seed) => {
  const folder = temporaryFolder([goMod(), ['main.go', randomProgram(seed, LITERALS)]]);
  // gofmt needs several passes for some odd layouts.
  while (gofmt(['-l', '-w', '.'], folder) !== '');
  const source = () => readFileSync(join(folder, 'main.go'), 'utf8');
  const commentsOf = () =>
    source()
      .match(/\bc\d+\b/g)
      .sort();
  const nestedCount = () => source().match(/\bA?T\d+: /g)?.length ?? 0;
  const output = runGo(['run', '.'], folder);
  const comments = commentsOf();

  for (const command of ['expand', 'flatten']) {
    const { status, stderr } = embedsight(folder, [command, '--write'], GO_VARIABLES);
    expect(status, stderr).toBe(0);
    expect(
      stderr.split('\n').filter((line) => /skipped: (?!grouping its keys changes the order)/.test(line)),
    ).toEqual([]);
    if (command === 'expand') expect(nestedCount()).toBeGreaterThan(LITERALS);
    else expect(nestedCount()).toBe(0);
    expect(gofmt(['.'], folder), command).toBe(source());
    expect(commentsOf()).toEqual(comments);
    expect(runGo(['run', '.'], folder), command).toBe(output);
  }
});
