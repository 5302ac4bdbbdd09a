// The findings on mature modules, held against their labels.

import { append } from '../../../server/src/base/collections';
import { figure, printTable } from '../../bench/figures';
import { runGo } from '../../support/go';
import { publishedModule } from '../../support/published-module';
import { findingsOf, type PrintedFinding, readTable } from './run-check';

interface LabelledFinding extends PrintedFinding {
  readonly module: string;
  readonly label: string | undefined;
}

const FILE_COUNTS = '{{len .GoFiles}} {{len .CgoFiles}} {{len .TestGoFiles}} {{len .XTestGoFiles}}';

/** `tuned` are the modules on which the rules were developed, and `unseen` those that were first checked afterwards. */
export function measureNoise(group: string): void {
  const labels = new Map(
    readTable('labels.tsv').map(([module, place, code, label]) => [`${module} ${place} ${code}`, label]),
  );
  const modules = readTable('modules.tsv')
    .filter(([, each]) => each === group)
    .map(([module = '']) => module);
  const findings: LabelledFinding[] = [];
  let files = 0;
  for (const module of modules) {
    const folder = publishedModule(module);
    files += runGo(['list', '-e', '-f', FILE_COUNTS, './...'], folder)
      .split(/\s/)
      .reduce((sum, count) => sum + Number(count), 0);
    for (const finding of findingsOf(folder, ['./...']))
      findings.push({
        ...finding,
        module,
        label: labels.get(`${module} ${finding.file}:${finding.line} ${finding.code}`),
      });
  }
  const groups = new Map<string, LabelledFinding[]>();
  for (const finding of findings)
    for (const code of ['all', finding.code]) append(groups, `${finding.severity}: ${code}`, finding);
  const count = (all: readonly LabelledFinding[], wanted: string | undefined): string =>
    String(all.filter(({ label }) => label === wanted).length);
  printTable([
    [
      `${group}: ${modules.length} modules, ${files} files`,
      'Findings',
      'In 1,000 files',
      'True',
      'False',
      'No label',
    ],
    ...[...groups]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([name, all]) => [
        name,
        String(all.length),
        figure((all.length * 1000) / files),
        count(all, 'true'),
        count(all, 'false'),
        count(all, undefined),
      ]),
  ]);
  for (const { module, file, line, code, severity, message, label } of findings)
    if (!label && severity !== 'hint')
      console.error([module, `${file}:${line}`, code, severity, message].join('\t'));
}
