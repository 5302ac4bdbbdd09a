// A selector or key that nobody touched now means another member. `compare/` finds it.

import type { Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Limits struct{ Retries int }
type Policy struct{ Limits }

type Tracer struct {
	Name    string
	Retries int
}

type Uploader struct {
	Tracer
	Policy
}

func main() {
	var u Uploader
	u.Retries = 3
	fmt.Println(u.Policy.Retries)
}
`,
  addedText: '\tRetries int\n',
  problem: [
    'The new field is nearer than the old one, and takes the assignment. The program printed 3, and now prints:',
  ],
  output: `0
`,
  findings: [
    'main.go:13:6: Retries of Uploader meant Policy.Limits.Retries and now means Tracer.Retries, because Tracer gained the field Retries (rebound-member)',
  ],
  details: [
    'Only [`embedsight diff`](diff.md) reports it. It also finds a selector that a new override takes, or',
    'that a deleted one hands back to the embedded type.',
    '',
    '**Silent** where the member has only moved, where the override only forwards or copies the method, and',
    'where the compiler rejects the use.',
  ],
  cure: ['Write the path to the member that is meant, or rename one of the two.'],
};

export const REBOUND_MEMBER: Rule = {
  code: 'rebound-member',
  severity: 'warning',
  summary: 'Since a git revision, an untouched selector or key has come to mean another member.',
  explanation: EXPLANATION,
  visit: {},
};
