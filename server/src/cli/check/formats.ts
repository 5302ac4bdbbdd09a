import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import { RULES } from '../../diagnostics/rule-list';
import { explanationText } from '../../diagnostics/rule-reference';
import { locationText } from '../output/locations';
import type { Extent, ReportedFinding } from './folder-outcome';

const SARIF_LEVELS = { error: 'error', warning: 'warning', information: 'note', hint: 'note' } as const;

export function findingText(finding: ReportedFinding): string {
  return `${locationText(finding)}: ${finding.message} (${finding.code})\n`;
}

export function findingsAsJson(findings: readonly ReportedFinding[]): string {
  return `${JSON.stringify(findings, (key, value: unknown) => (key === 'utf16Columns' ? undefined : value), 2)}\n`;
}

export function findingsAsSarif(findings: readonly ReportedFinding[]): string {
  const rules = RULES.map(({ code, severity, summary, explanation }) => ({
    id: code,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: {
      text: explanation.cure.join(' '),
      markdown: explanationText({ code, severity, summary, explanation }),
    },
    defaultConfiguration: { level: SARIF_LEVELS[severity] },
  }));
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    level: SARIF_LEVELS[finding.severity],
    message: sarifMessage(finding.message),
    locations: [sarifLocation(finding)],
    relatedLocations: finding.related.map((each, id) => ({
      id,
      ...sarifLocation(each),
      message: sarifMessage(each.message),
    })),
  }));
  const run = {
    tool: { driver: { name: 'embedsight', version, rules } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  return `${JSON.stringify({ version: '2.1.0', runs: [run] }, null, 2)}\n`;
}

/** SARIF reads `[text](target)` as a link even in plain text, and a JSON key may look like one. */
function sarifMessage(text: string): { text: string } {
  return { text: text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text };
}

function sarifLocation({ file, line, endLine, utf16Columns: [startColumn, endColumn] }: Extent): object {
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split(sep).map(encodeURIComponent).join('/');
  return {
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn, endLine, endColumn },
    },
  };
}
