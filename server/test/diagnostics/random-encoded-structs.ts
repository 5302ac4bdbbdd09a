// Random structs with the same tag for every library, each in that library's spelling.

import fc from 'fast-check';

const TYPE_COUNT = 5;

function tagText({ name, inline }: { name?: string; inline?: boolean }) {
  const lower = name?.toLowerCase() ?? '';
  const pairs = {
    json: name,
    xml: name,
    toml: name,
    db: lower,
    yaml: lower + (inline ? ',inline' : ''),
    bson: lower + (inline ? ',inline' : ''),
    mapstructure: (name ?? '') + (inline ? ',squash' : ''),
    gorm: name === '-' ? '-' : name && `column:${lower}`,
  };
  return Object.entries(pairs).flatMap(([key, value]) => (value ? [`${key}:"${value}"`] : []));
}

const field = fc.record({
  name: fc.constantFrom('A', 'A', 'B', 'B', 'UserID', 'c'),
  shape: fc.constantFrom(
    ...'number number number embedded embedded embedded embedded pointer scalar struct'.split(' '),
  ),
  target: fc.nat(),
  key: fc.constantFrom(...Array(7).fill(undefined), 'A', 'k', '-'),
  inline: fc.constantFrom(true, true, true, false),
});

/** Each notes that it ran. The outer struct's own, or a promoted one, then takes over. */
const METHODS = [
  '(T) MarshalText() ([]byte, error)',
  '(*T) UnmarshalText([]byte) error',
  '(T) MarshalJSON() ([]byte, error)',
  '(*T) UnmarshalJSON([]byte) error',
  '(T) MarshalYAML() (any, error)',
  '(*T) UnmarshalYAML(func(any) error) error',
  '(T) MarshalTOML() ([]byte, error)',
  '(*T) UnmarshalTOML(any) error',
  '(T) MarshalBSON() ([]byte, error)',
  '(*T) UnmarshalBSON([]byte) error',
  '(T) GobEncode() ([]byte, error)',
  '(T) MarshalBinary() ([]byte, error)',
  '(*T) UnmarshalMapstructure(any) error',
  '(*T) Scan(any) error',
];

const struct = fc.record({
  isExported: fc.constantFrom(true, true, true, true, false),
  fields: fc.array(field, { minLength: 1, maxLength: 3 }),
  method: fc.nat(METHODS.length * 10),
});

/** Each type is built from earlier ones of its family. */
export function randomEncodedStructs(seed: number, families: number) {
  const family = fc.array(struct, { minLength: TYPE_COUNT, maxLength: TYPE_COUNT });
  return fc.sample(family, { seed, numRuns: families, unbiased: true }).flatMap((structs, number) => {
    const names = structs.map(({ isExported }, index) => `${isExported ? 'T' : 't'}${number}x${index}`);
    return structs.map(({ fields, method }, index) => {
      const lines = new Map<string, string>();
      for (const { name, shape, target, key, inline } of fields) {
        const earlier = names[target % index];
        const embeds = earlier && (shape === 'embedded' || shape === 'pointer');
        const [identity, text] = embeds
          ? [earlier, `${shape === 'pointer' ? '*' : ''}${earlier}`]
          : shape === 'scalar'
            ? ['Number', 'Number']
            : shape === 'struct' && earlier
              ? ['Part', `Part ${earlier}`]
              : [name, `${name} int`];
        const tags = tagText({
          name: identity === 'Part' ? undefined : key,
          inline: Boolean(embeds && inline && !key),
        });
        // gorm would take a named struct for an association.
        if (identity === 'Part') tags.unshift('gorm:"embedded;embeddedPrefix:part_"');
        lines.set(identity, `\t${text}${tags.length > 0 ? ` \`${tags.join(' ')}\`` : ''}`);
      }
      const name = names[index];
      const head = METHODS[method]?.replace('T)', `${name})`);
      const body = `{ ran("${name}.${/\) (\w+)/.exec(head ?? '')?.[1]}"); ${head?.endsWith(')') ? 'return nil, errHook' : 'return errHook'} }`;
      return {
        name,
        source: [`type ${name} struct {`, ...lines.values(), '}', head ? `func ${head} ${body}` : ''].join(
          '\n',
        ),
      };
    });
  });
}
