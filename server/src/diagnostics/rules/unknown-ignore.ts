// An ignore comment names no code that exists. The runner reports it, through ignore-reports.ts.

import type { Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Theme struct{ Width int }

type Size struct{ Width int }
type Frame struct{ Size }

type Window struct {
	Theme
	Frame
}

func main() {
	var w Window
	//embedsight:ignore shadow-member the theme's width is meant
	w.Width = 640
	fmt.Println(w.Theme.Width)
}
`,
  problem: ['The code is misspelled, so the comment silences nothing. The program itself is not affected:'],
  output: `640
`,
  findings: [
    'main.go:17:22: this comment ignores the unknown code "shadow-member"; did you mean shadowed-member? (unknown-ignore)',
    'main.go:18:4: field Width promoted from Theme at depth 1, owner Theme, hides Frame.Size.Width at depth 2 (shadowed-member)',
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
