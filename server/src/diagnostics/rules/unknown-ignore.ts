// An ignore comment names no code that exists. The runner reports it, through ignore-reports.ts.

import type { Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Counter struct{ Hits int }
type Page struct{ *Counter }

func main() {
	page := Page{Counter: new(Counter)}
	//embedsight:ignore nil-embeded the counter is set above
	fmt.Println(page.Hits)
}
`,
  problem: [
    'The code is misspelled, so the comment can silence nothing. The program itself is not affected:',
  ],
  output: `0
`,
  findings: [
    'main.go:10:22: this comment ignores the unknown code "nil-embeded"; did you mean nil-embedded? (unknown-ignore)',
  ],
  details: ['A comment without any code is reported too.'],
  cure: ['Write a code that `embedsight rules` lists. Put commas, and no spaces, between several codes.'],
};

export const UNKNOWN_IGNORE: Rule = {
  code: 'unknown-ignore',
  severity: 'warning',
  summary: 'An ignore comment names a code that does not exist.',
  explanation: EXPLANATION,
  visit: {},
};
