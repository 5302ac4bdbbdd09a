// Random structs that contest their JSON keys in every way that encoding/json knows.

import fc from 'fast-check';

const TYPE_COUNT = 6;

const TAGS = [
  ...['', '', '', '', '', '', '', 'json:"A"', 'json:"B"', 'json:"k"', 'json:"k"', 'json:"-"', 'json:"-,"'],
  ...[
    'json:"-"',
    'json:"-"',
    'json:",embed"',
    'json:"k,embed"',
    'json:",inline"',
    'json:"B\'x"',
    'json:"\'q\'"',
    'json:"a b"',
  ],
  ...['db:"x" json:"A"', 'json: "A"', 'json:",omitzero"'],
];

const field = fc.record({
  name: fc.constantFrom('A', 'A', 'B', 'B', 'C', 'c'),
  shape: fc.constantFrom(
    'number',
    'number',
    'struct',
    'embedded',
    'embedded',
    'embedded',
    'pointer',
    'scalar',
  ),
  target: fc.nat(),
  tag: fc.constantFrom(...TAGS),
});

const METHODS = [
  '(T) MarshalJSON() ([]byte, error) { return []byte(`"ran"`), nil }',
  '(*T) MarshalJSON() ([]byte, error) { return []byte(`"ran"`), nil }',
  '(T) MarshalText() ([]byte, error) { return []byte("ran"), nil }',
  '(*T) AppendText(b []byte) ([]byte, error) { return append(b, "ran"...), nil }',
  '(*T) UnmarshalJSON([]byte) error { return errors.New("ran") }',
  '(*T) UnmarshalText([]byte) error { return errors.New("ran") }',
  '(T) MarshalJSON() []byte { return nil }',
];

/** In every fourth family the first types all have this method, so that two of it often meet. */
const RIVAL = 4;
const RIVALS = 3;

const struct = fc.record({
  isExported: fc.constantFrom(true, true, false),
  fields: fc.array(field, { minLength: 1, maxLength: 4 }),
  method: fc.nat(METHODS.length * 8),
});

const family = fc.array(struct, { minLength: TYPE_COUNT, maxLength: TYPE_COUNT });

/** Each type is built from earlier ones of its family. A method that runs gives its name and its type's. */
export function randomStructs(seed: number, families: number) {
  return fc.sample(family, { seed, numRuns: families }).flatMap((structs, number) => {
    const names = structs.map(({ isExported }, index) => `${isExported ? 'T' : 't'}${number}x${index}`);
    return structs.map(({ fields, method: drawn }, index) => {
      const method = number % 4 === 0 && index < RIVALS ? RIVAL : drawn;
      const lines = new Map<string, string>();
      for (const { name, shape, target, tag } of fields) {
        const earlier = names[target % index];
        const scalar = target % 2 ? 'Number' : 'number';
        const [key, text] =
          shape === 'scalar'
            ? [scalar, scalar]
            : shape === 'number' || !earlier
              ? [name, `${name} int`]
              : shape === 'struct'
                ? [name, `${name} ${earlier}`]
                : [earlier, `${shape === 'pointer' ? '*' : ''}${earlier}`];
        lines.set(key, `\t${text}${tag && ` \`${tag}\``}`);
      }
      const name = names[index];
      const methodName = /\) (\w+)/.exec(METHODS[method] ?? '')?.[1];
      const methodText = METHODS[method]?.replace('T)', `${name})`).replace('ran', `${name}.${methodName}`);
      const source = [
        `type ${name} struct {`,
        ...lines.values(),
        '}',
        methodText ? `func ${methodText}` : '',
      ];
      return { name, source: source.join('\n') };
    });
  });
}
