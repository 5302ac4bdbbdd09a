// A change of an embedded type alters how the outer struct is encoded or decoded. `compare/` finds it.

import type { Rule, RuleExplanation } from '../rule';

const METHOD = `func (m Money) MarshalJSON() ([]byte, error) { return json.Marshal(m.Cents) }
`;

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"encoding/json"
	"os"
)

type Money struct{ Cents int }

${METHOD}
type Refund struct {
	Money
	Reason string
}

func main() {
	json.NewEncoder(os.Stdout).Encode(Refund{Money{250}, "late"})
}
`,
  addedText: METHOD,
  problem: [
    'The new method is promoted. The program printed `{"Cents":250,"Reason":"late"}`, and now prints:',
  ],
  output: `250
`,
  findings: [
    'main.go:12:6: Refund was written as JSON by its fields and is now written by Money.MarshalJSON, which leaves out Reason, because Money gained the method MarshalJSON (changed-encoding)',
  ],
  details: [
    'Only [`embedsight diff`](diff.md) reports it, for every encoder that the type is used with. It also finds',
    'a promoted key that vanishes, is renamed or comes from another field, and a hook that lets go.',
    '',
    '**Information** where a key only appears, and where only tags or the other direction show the encoder.',
    '',
    "**Silent** about the struct's own fields and hooks, and about a field that moves and keeps its key.",
  ],
  cure: ['Declare the hook or the field on the outer struct, or give the embedded field a name.'],
};

export const CHANGED_ENCODING: Rule = {
  code: 'changed-encoding',
  severity: 'warning',
  summary: 'Since a git revision, embedding has changed the keys or the hook with which a type is encoded.',
  explanation: EXPLANATION,
  visit: {},
};
