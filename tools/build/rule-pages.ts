// The page to which each diagnostic's code links.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RuleDescription } from '../../server/src/diagnostics/rule';
import { isCompileError, RULES, ruleOf } from '../../server/src/diagnostics/rule-list';
import { explanationText } from '../../server/src/diagnostics/rule-reference';
import { RULE_PAGES_FOLDER } from '../../shared/messages';
import { projectPath } from '../support/project';

const WITNESS =
  'A _witness_ is the call, tag, assertion or constructor that makes a risky shape matter. The finding links to it.\n';

export function writeRulePages(): void {
  const folder = projectPath('dist', RULE_PAGES_FOLDER);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const rule of RULES) writeFileSync(join(folder, `${rule.code}.md`), pageOf(rule));
}

function pageOf(rule: RuleDescription): string {
  const { code, severity, summary } = rule;
  const ignoring = isCompileError(code)
    ? ''
    : ` To silence one finding, write \`//embedsight:ignore ${code} REASON\` above its line.`;
  return [
    `# ${code}\n`,
    `${summary}\n`,
    withLocalLinks(explanationText(rule)),
    `**Severity.** The default is \`${severity}\`. Change it with the setting \`embedsight.severity.${code}\`, or under \`severity\` in \`.embedsight.json\`.${ignoring}\n`,
    ...(/\bwitness/.test(explanationText(rule)) ? [WITNESS] : []),
  ].join('\n');
}

/** A link to another rule leads to that rule's page. The manual does not ship, so a link into it keeps only its text. */
function withLocalLinks(markdown: string): string {
  return markdown.replace(
    /\[([^\]\n]+)\]\(([\w-]+\.md)?(?:#([\w-]+))?\)/g,
    (link, text: string, page?: string, anchor?: string) => {
      if (!page && !anchor) return link;
      return anchor && ruleOf(anchor) ? `[${text}](${anchor}.md)` : text;
    },
  );
}
