// SARIF 2.1.0, with all that GitHub's code scanning requires.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import type { RuleDescription } from '../../diagnostics/rule';
import { RULES } from '../../diagnostics/rule-list';
import { explanationText } from '../../diagnostics/rule-reference';
import { COULD_NOT_RUN, type ExitStatus } from '../command';
import type { Extent, Outcome, ReportedFinding } from './outcome';
import { repositoryPath } from './repository-path';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', information: 'note', hint: 'note' } as const;

export function sarifDocument({ findings, notes, omissions, failures }: Outcome, status: ExitStatus): string {
  const notifications = (level: string, texts: readonly string[]): object[] =>
    texts.map((text) => ({ level, message: messageOf(text) }));
  const invocation = {
    executionSuccessful: status !== COULD_NOT_RUN && omissions.length === 0,
    exitCode: status,
    toolExecutionNotifications: [
      ...notifications('error', [...failures, ...omissions]),
      ...notifications('note', notes),
    ],
  };
  const run = {
    tool: {
      driver: { name: 'embedsight', version, semanticVersion: version, rules: RULES.map(descriptorOf) },
    },
    invocations: [invocation],
    columnKind: 'utf16CodeUnits',
    results: findings.map(resultOf),
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2)}\n`;
}

function descriptorOf(rule: RuleDescription): object {
  const { code, severity, summary, explanation } = rule;
  return {
    id: code,
    shortDescription: { text: withDoubledBraces(summary) },
    fullDescription: { text: withDoubledBraces(summary) },
    help: { text: withDoubledBraces(explanation.cure.join(' ')), markdown: explanationText(rule) },
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

function resultOf(finding: ReportedFinding): object {
  return {
    ruleId: finding.code,
    ruleIndex: RULES.findIndex(({ code }) => code === finding.code),
    level: LEVELS[finding.severity],
    message: messageOf(finding.message),
    locations: [locationOf(finding)],
    relatedLocations: finding.related.map((each, id) => ({
      id,
      ...locationOf(each),
      message: messageOf(each.message),
    })),
  };
}

/** SARIF reads `[text](target)` as a link even in plain text, and a JSON key may look like one. */
function messageOf(text: string): { text: string } {
  return { text: withDoubledBraces(text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text) };
}

/** A single brace starts a placeholder. */
function withDoubledBraces(text: string): string {
  return text.replace(/[{}]/g, '$&$&');
}

function locationOf({ file, line, endLine, utf16Columns: [startColumn, endColumn] }: Extent): object {
  const uri =
    repositoryPath(file)?.split('/').map(encodeURIComponent).join('/') ?? pathToFileURL(resolve(file)).href;
  return {
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn, endLine, endColumn },
    },
  };
}
