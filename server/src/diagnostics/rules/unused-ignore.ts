// An ignore comment silences nothing. The runner reports it, through ignore-reports.ts.

import type { Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Theme struct{ Width int }

type Window struct{ Theme }

func main() {
	var w Window
	//embedsight:ignore shadowed-member the theme's width is meant
	w.Width = 640
	fmt.Println(w.Width)
}
`,
  problem: [
    '`Window` has only one `Width` now. The comment that was left behind would hide the finding if a second',
    'one came back. The program itself is not affected:',
  ],
  output: `640
`,
  findings: [
    'main.go:11:22: there is no shadowed-member finding here for this comment to silence (unused-ignore)',
  ],
  details: [
    '**Silent** on a code that is turned off or that only `embedsight diff` reports, and in a file that could not be',
    'checked completely.',
  ],
  cure: [
    'Remove the comment, as the quick fix does, or move it to the line of the finding. Where another build needs it,',
    'add `unused-ignore` to its codes.',
  ],
};

export const UNUSED_IGNORE: Rule = {
  code: 'unused-ignore',
  severity: 'hint',
  summary: 'An ignore comment silences nothing.',
  explanation: EXPLANATION,
  visit: {},
};
