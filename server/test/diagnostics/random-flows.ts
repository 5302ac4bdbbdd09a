// Random functions that set, share, test and use an embedded pointer along every kind of control flow.

import fc from 'fast-check';

/** `flip` gives the bits of `input` in turn. A use notes its line before it, and again if it survives. */
const FLOW_PRELUDE = `package main

import ("fmt"; "runtime")

type Inner struct{ N int }
type Outer struct{ *Inner; Other int }

var input uint
var shared = &Outer{}
var later = func() {}
var reached, survived = map[int]bool{}, map[int]bool{}

func (o *Outer) set()  { o.Inner = &Inner{} }
func (o Outer) copied() { o.Inner = &Inner{} }
func flip() bool { input >>= 1; return input&1 == 1 }
func note(lines map[int]bool) { _, _, line, _ := runtime.Caller(1); lines[line] = true }

func main() {
	for _, flow := range flows {
		for bits := range uint(256) {
			input, shared, later = bits<<1, &Outer{}, func() {}
			func() { defer func() { recover() }(); flow() }()
		}
	}
	for line := range reached { fmt.Println(line, survived[line]) }
}
`;

/** `S` stands for the struct and `P` for a pointer to it. */
const simple = fc.constantFrom(
  ...Array(5).fill('note(reached); v.N++; note(survived)'),
  'v.Inner = &Inner{}',
  'v.Inner = nil',
  'S = Outer{}',
  'v = NEW',
  'v.Other++',
  'spare = S',
  'S = spare',
  'spare.Inner = &Inner{}',
  'v.set()',
  'v.copied()',
  'shared = P',
  'shared.Inner = &Inner{}',
  'v.Inner, shared.Inner = nil, &Inner{}',
  'later = func() { v.set() }',
  'later = v.set',
  'later()',
  'if flip() { return }',
  'if flip() { break }',
  'if flip() { continue }',
  'if flip() { continue outer }',
  'if flip() { goto again }',
);

const condition = fc.constantFrom(
  'flip()',
  'flip()',
  'v.Inner == nil',
  'v.Inner != nil && flip()',
  '!(flip() || v.Inner != nil)',
);

const { block } = fc.letrec<{ block: string; statement: string }>((tie) => ({
  block: fc.array(tie('statement'), { minLength: 1, maxLength: 4 }).map((lines) => lines.join('\n')),
  statement: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: simple, weight: 3 },
    fc
      .tuple(fc.nat(4), condition, tie('block'), tie('block'))
      .map(
        ([shape, test, a, b]) =>
          [
            `if ${test} {\n${a}\n} else {\n${b}\n}`,
            `if ${test} {\n${a}\n}`,
            `for flip() {\n${a}\n}`,
            `switch {\ncase ${test}:\n${a}\nfallthrough\ncase flip():\n${b}\n}`,
            `select {\ndefault:\n${a}\n}`,
          ][shape],
      ),
  ),
}));

export function randomFlows(seed: number, count: number): string {
  const functions = fc
    .sample(fc.tuple(fc.boolean(), block), { seed, numRuns: count })
    .map(([isPointer, body]) => {
      const [made, struct, pointer] = isPointer ? ['&Outer{}', '*v', 'v'] : ['Outer{}', 'v', '&v'];
      const text = body.replaceAll('NEW', made).replace(/\bS\b/g, struct).replace(/\bP\b/g, pointer);
      const [again, outer] = ['again', 'outer'].map((label) => (text.includes(label) ? `${label}:\n` : ''));
      return `func() {\nv := ${made}\nvar spare Outer\n_, _ = v.Other, spare.Other\n${again}${outer}for range 2 {\n${text}\n}\n},`;
    });
  return `${FLOW_PRELUDE}\nvar flows = []func(){\n${functions.join('\n')}\n}\n`;
}
