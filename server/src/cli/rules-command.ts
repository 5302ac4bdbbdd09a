import { unknownCodeText } from '../diagnostics/configured';
import type { RuleDescription } from '../diagnostics/rule';
import { RULES, ruleOf } from '../diagnostics/rule-list';
import { type Arguments, type Command, CommandError, type ExitStatus, FINE } from './command';
import { table } from './output/layout';
import { print } from './output/terminal';

export const RULES_COMMAND: Command = {
  name: 'rules',
  operands: '[CODE]',
  summary: 'list the rules, or explain one with an example and its cure',
  flags: { json: { description: 'print JSON' } },
  run: showRules,
};

async function showRules(args: Arguments): Promise<ExitStatus> {
  const [code, surplus] = args.positionals;
  if (surplus !== undefined) throw new CommandError('rules takes at most one CODE');
  const rule = code === undefined ? undefined : ruleOf(code);
  if (code !== undefined && !rule) throw new CommandError(unknownCodeText(code));
  if (args.has('json')) print(`${JSON.stringify(rule ? described(rule) : RULES.map(described), null, 2)}\n`);
  else print(rule ? explanationOf(rule) : listing());
  return FINE;
}

function described({ code, severity, summary, explanation }: RuleDescription): object {
  return { code, severity, summary, example: explanation.example, cure: explanation.cure.join('\n') };
}

function listing(): string {
  const rows = RULES.map(({ code, severity, summary }) => [code, severity, withoutMarkup(summary)]);
  return `${table(rows).replace(/^ +/gm, '')}\nFor an example and its cure, run "embedsight rules CODE".\n`;
}

function explanationOf({ code, severity, summary, explanation }: RuleDescription): string {
  const { example, problem, output, findings, details, cure } = explanation;
  const prose = (lines: readonly string[]): string => withoutMarkup(lines.join('\n'));
  const indented = (text: string): string =>
    text
      .trimEnd()
      .replace(/^(?=.)/gm, '    ')
      .replaceAll('\t', '    ');
  const paragraphs = [
    `${code} (${severity} by default)`,
    withoutMarkup(summary),
    `Example:\n\n${indented(example)}`,
    prose(problem),
    output && indented(output),
    `Embedsight reports:\n\n${indented(findings.join('\n'))}`,
    details && prose(details),
    `Cure: ${prose(cure)}`,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

/** Code spans read well as they are. Links and emphasis do not. */
function withoutMarkup(markdown: string): string {
  return markdown.replace(
    /(`[^`]*`)|\[((?:`[^`]*`|[^\]`])+)\]\([^)\s]+\)|\*\*/g,
    (_, codeSpan?: string, linkText?: string) => codeSpan ?? linkText ?? '',
  );
}
