// A seeded Go program of embedding types and flat literals, which prints each value and its order of evaluation.

import fc from 'fast-check';

interface Struct {
  readonly name: string;
  readonly fields: readonly string[];
  readonly embeds: readonly Struct[];
}

const PRELUDE = `package main

import "fmt"

var (
	trace   []int
	counter int
	cell    = &struct{ N int }{}
	table   = map[int]int{}
	list    = []int{0}
	queue   = make(chan int, 1<<16)
	_       = fill()
)

func fill() int {
	for i := range cap(queue) {
		queue <- i
	}
	return 0
}

func call(id int) int {
	trace = append(trace, id)
	counter++
	cell.N++
	list[0]++
	table[counter] = id
	return counter
}

func show(id int, value any) {
	fmt.Printf("%d %+v %v\\n", id, value, trace)
	trace = nil
}
`;

const ANYWHERE = [
  'counter',
  'cell.N',
  'list[0]',
  'len(table)',
  'counter + 1',
  '7',
  '<-queue',
  'int(int64(counter))',
];
const IN_FUNCTION = ['own', 'captured', 'bump()', 'addressed', 'poke(&addressed)', 'own * 2'];

export function randomProgram(seed: number, literals: number): string {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: literals * 150 + 500 });
  const below = (limit: number) => numbers.pop() % limit;
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  let serial = 0;

  const declarations: string[] = [];
  const struct = (depth: number): Struct => {
    const name = `T${++serial}`;
    const stem = () => pick(['F', 'F', 'Größe', 'Longer', 'AKeyOfMoreThanFortyBytesWhichStartsASection']);
    const fields = Array.from({ length: 1 + below(3) }, () => `${stem()}${++serial}`);
    const embeds = Array.from({ length: depth && 1 + below(2) }, () => struct(below(depth)));
    const isGeneric = below(4) === 0;
    const own = fields.map((field) => `${field} ${pick(['int', 'any', isGeneric ? 'E' : 'int'])}`);
    const members = [...own, ...embeds.map((each) => each.name)].map((text) => [below(100), text] as const);
    const body = members.sort(([a], [b]) => a - b).map(([, text]) => text);
    declarations.push(`type ${name}${isGeneric ? '[E any]' : ''} struct {\n${body.join('\n')}\n}`);
    const written = isGeneric ? `${name}[int]` : name;
    if (below(5) > 0) return { name: written, fields, embeds };
    declarations.push(`type A${name} = ${written}`);
    return { name: `A${name}`, fields, embeds };
  };
  const roots = Array.from({ length: 12 }, () => struct(1 + below(3)));
  const keysOf = ({ fields, embeds }: Struct): string[] => [...fields, ...embeds.flatMap(keysOf)];

  const value = (choices: readonly string[], depth: number): string => {
    const kind = below(14);
    if (kind < 3) return `call(${++serial})`;
    if (kind === 3 && depth > 0) return `len(fmt.Sprint(${literal(choices, depth - 1)}))`;
    if (kind === 4 && below(2) === 0)
      return pick(['func() int {\n// Inside.\nreturn 1\n}()', 'len(`a\n\tb`)']);
    return pick(choices);
  };
  const literal = (choices: readonly string[], depth: number): string => {
    const root = pick(roots);
    const keys = [...new Set(Array.from({ length: 1 + below(5) }, () => pick(keysOf(root))))];
    const layout = pick(['line', 'line', 'block', 'block', 'odd']);
    const elements = keys.map((key, index) => {
      const element = `${key}: ${value(choices, depth)}`;
      const comment = `c${++serial}`;
      if (layout === 'line')
        return element + pick(['', '', '', ` /* ${comment} */`]) + (index < keys.length - 1 ? ', ' : '');
      if (layout === 'odd') return element + pick([', ', ',\n', `, // ${comment}\n`]);
      return pick([
        `\n${element},`,
        `\n${element},`,
        `\n\n${element},`,
        `\n// ${comment}\n${element},`,
        `\n${element}, // ${comment}`,
      ]);
    });
    return `${root.name}{${elements.join('')}${layout === 'block' ? '\n' : ''}}`;
  };

  const statements = Array.from({ length: literals }, (_, id) => {
    const comment = pick(['', ` // c${++serial}`]);
    const place = below(8);
    const text = literal(place < 2 ? ANYWHERE : [...ANYWHERE, ...IN_FUNCTION], 1);
    if (place === 0) declarations.push(`var g${id} = ${text}${comment}`);
    if (place === 1) declarations.push(`func f${id}() any { return ${text} }${comment}`);
    if (place < 2) return `show(${id}, ${place === 0 ? `g${id}` : `f${id}()`})${comment}`;
    if (place === 2) return `show(${id}, []any{\n${text},${comment}\n0, // zero\n})`;
    if (place === 3) return `if v := (&${text}); v != nil {\nshow(${id}, v)\n}`;
    return `show(${id}, ${text})${comment}`;
  });
  const locals =
    'own, captured, addressed := 1, 2, 3\nbump := func() int { captured++; return 0 }\n_, _, _ = own, addressed, bump';
  return `${PRELUDE}
func poke(p *int) int { *p++; return 0 }

${declarations.join('\n\n')}

func main() {
${locals}
${statements.join('\n')}
}
`;
}
