import type { RuleDescription } from './rule';

/** A rule's explanation as Markdown, without a heading. */
export function explanationText({ explanation }: RuleDescription): string {
  const { example, addedText, problem, output, findings, details, cure } = explanation;
  const fenced = (language: string, text: string): string => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;
  const paragraphs = [
    fenced('go', example),
    addedText && `Since the last commit, this line was added:\n\n${fenced('go', addedText.trim())}`,
    problem.join('\n'),
    output && fenced('text', output),
    fenced('console', findings.join('\n')),
    `**Cure.** ${cure.join('\n')}`,
    details?.join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
