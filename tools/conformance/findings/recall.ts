// Known bugs in published modules: each must be found, and be gone at the version that fixed it.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable } from '../../bench/figures';
import { publishedModule } from '../../support/published-module';
import { findingsOf, type PrintedFinding, readTable } from './run-check';

export function measureRecall(): void {
  const rows = readTable('known-bugs.tsv').map(
    ([module = '', fixed = '', patterns = '', file = '', type = '']) => {
      const about = (version: string): PrintedFinding[] =>
        findingsAbout(version, patterns.split(' '), file, type);
      const found = about(module);
      const fixedModule = module.replace(/@.*/, `@${fixed}`);
      const left = isServed(fixedModule, patterns.split(' '))
        ? about(fixedModule).filter(({ code }) => found.some((each) => each.code === code))
        : undefined;
      return { module, type, found, left };
    },
  );
  const listed = (findings: readonly PrintedFinding[]): string =>
    [...new Set(findings.map(({ code, severity }) => `${code} (${severity})`))].join(', ');
  printTable([
    ['Module', 'Type', 'Found as', 'Once fixed'],
    ...rows.map(({ module, type, found, left }) => [
      module,
      type,
      listed(found) || 'missed',
      left ? listed(left) || 'silent' : 'not downloadable',
    ]),
  ]);
  const found = rows.filter((row) => row.found.length > 0);
  console.log(
    `${found.length} of ${rows.length} found; ${found.filter(({ left }) => left?.length === 0).length} of these seen silent once fixed.\n`,
  );
}

function isServed(module: string, patterns: readonly string[]): boolean {
  try {
    return Boolean(publishedModule(module, patterns));
  } catch {
    return false;
  }
}

/** The findings above a hint that lie in the type's declaration, or have a related place there. */
function findingsAbout(
  module: string,
  patterns: readonly string[],
  file: string,
  type: string,
): PrintedFinding[] {
  const folder = publishedModule(module, patterns);
  const lines = existsSync(join(folder, file)) ? readFileSync(join(folder, file), 'utf8').split('\n') : [];
  const first = lines.findIndex((line) => new RegExp(`^(type |\\t)${type} struct`).test(line));
  const last = lines.findIndex(
    (line, index) => index >= first && /\}$/.test(line) && (index === first || /^\t?\}/.test(line)),
  );
  return findingsOf(folder, patterns).filter(
    (finding) =>
      first >= 0 &&
      finding.severity !== 'hint' &&
      [finding, ...finding.related].some(
        (place) => place.file === file && first < place.line && place.line <= last + 1,
      ),
  );
}
