// What `.embedsight.json` means for the rules.

import type { Severities } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
import type { ConfigProblem } from '../workspace/config/config-file';
import type { ProjectConfig } from '../workspace/config/project-config';
import { DEFAULT_SEVERITIES, RULES, ruleOf } from './rule-list';

/** The severity of every code in a file. `chosen` holds the flags or settings that the user has set, and wins. */
export function severitiesFor({ analysis, file }: FileContext, chosen: Severities): Severities {
  return { ...DEFAULT_SEVERITIES, ...analysis.snapshot.configOf(file.path)?.severity, ...chosen };
}

/** Generated and excluded files are read, and get no findings. */
export function isExempt({ analysis, file }: FileContext): boolean {
  return file.header.generated || analysis.snapshot.configOf(file.path)?.excludes(file.path) === true;
}

/** In the order of the file. */
export function configProblems({ file }: ProjectConfig): ConfigProblem[] {
  const unknown = file.severity
    .filter(({ code }) => !ruleOf(code))
    .map(({ code, place }) => ({ place, message: unknownCodeText(code) }));
  return [...file.problems, ...unknown].sort(
    (a, b) => a.place.line - b.place.line || a.place.column - b.place.column,
  );
}

export function unknownCodeText(code: string): string {
  const nearest = nearestCode(code);
  const advice = nearest ? `did you mean ${nearest}?` : '"embedsight rules" lists the codes';
  return `unknown code ${JSON.stringify(code)}; ${advice}`;
}

/** The code that a misspelling most likely stands for, by the pairs of letters that they share. */
export function nearestCode(written: string): string | undefined {
  const pairsOf = (text: string): Set<string> => {
    const letters = text.toLowerCase().replace(/[^a-z]/g, '');
    return new Set(Array.from(letters.slice(1), (letter, at) => letters.charAt(at) + letter));
  };
  const wanted = pairsOf(written);
  const scored = RULES.map(({ code }) => {
    const pairs = [...pairsOf(code)];
    return {
      code,
      score: (2 * pairs.filter((pair) => wanted.has(pair)).length) / (pairs.length + wanted.size),
    };
  });
  return scored.filter(({ score }) => score >= 2 / 3).sort((a, b) => b.score - a.score)[0]?.code;
}
