// A change of an embedded type alters the interfaces or overrides of the outer one. `compare/` finds it.

import type { Rule, RuleExplanation } from '../rule';

const METHOD = `func (Meter) Flush() {}
`;

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Flusher interface{ Flush() }

type Queue struct{}

func (Queue) Flush() { fmt.Println("flushed") }

type Meter struct{}

${METHOD}
type Sink struct {
	Queue
	Meter
}

func main() {
	var sink any = Sink{}
	if flusher, ok := sink.(Flusher); ok {
		flusher.Flush()
	}
	fmt.Println("done")
}
`,
  addedText: METHOD,
  problem: ['The two methods cancel each other. The program printed `flushed` first, and now prints only:'],
  output: `done
`,
  findings: [
    'main.go:15:6: Sink no longer implements Flusher (Flush was Queue.Flush() and is now ambiguous between Queue.Flush and Meter.Flush), because Meter gained the method Flush (changed-methods)',
  ],
  details: [
    'Only [`embedsight diff`](diff.md) reports it. It also finds an interface that is gained, as `fmt` and',
    '`io.Copy` would notice, a method that stops or starts overriding, and a call through an interface that',
    'now runs another method.',
    '',
    '**Information** where no interface is seen to call the method, where the override is newly written, and',
    'where the assertion is new too.',
    '',
    '**Silent** where nobody asserts for the interface, and about a rename that was carried through.',
  ],
  cure: ['Declare the method on the outer type, or rename the override to follow the embedded type.'],
};

export const CHANGED_METHODS: Rule = {
  code: 'changed-methods',
  severity: 'warning',
  summary:
    'Since a git revision, embedding has changed which asserted interfaces a type has, or what its methods override.',
  explanation: EXPLANATION,
  visit: {},
};
