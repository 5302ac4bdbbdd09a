import { runTool } from '../../support/project';
import { measureNoise } from './noise';
import { measureRecall } from './recall';

const PARTS: ReadonlyMap<string, () => void> = new Map([
  ['recall', measureRecall],
  ['tuned', (): void => measureNoise('tuned')],
  ['unseen', (): void => measureNoise('unseen')],
]);

const USAGE = `Measures the recall and the noise of the rules on published modules, which it downloads.
Findings that lack a label go to standard error.

Usage: npm run findings -- [${[...PARTS.keys()].join('|')}]...`;

runTool(() => {
  const chosen = process.argv.slice(2);
  if (chosen.some((name) => !PARTS.has(name))) throw new Error(USAGE);
  for (const [name, measure] of PARTS) if (chosen.length === 0 || chosen.includes(name)) measure();
});
