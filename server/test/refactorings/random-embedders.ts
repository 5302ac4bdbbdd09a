// A seeded module of two packages whose types embed each other, with a test and the files of two systems.
// `upper.Run` gives a text that shows every method set, and what each selector and literal means.

import fc from 'fast-check';

type System = 'unix' | 'windows';

interface Struct {
  readonly name: string;
  readonly pkg: 'lower' | 'upper';
  readonly file: string;
  readonly embeds: readonly { readonly type: Struct; readonly isPointer: boolean }[];
  /** Its own members, with the systems that have them. */
  readonly members: Map<string, { isMethod: boolean; systems: readonly System[] }>;
}

/** Few names, so that they clash. */
const NAMES = ['A', 'B', 'C'];
const SYSTEMS: readonly System[] = ['unix', 'windows'];
const STRUCTS = 11;

const PROBE = `
var calls int

func next() int { calls++; return calls }

func probe(value any) (out string) {
${NAMES.map((name) => `\tif v, ok := value.(interface{ ${name}() string }); ok {\n\t\tout += v.${name}()\n\t}`).join('\n')}
\treturn out + "\\n"
}

var probes []func() string

func Run() (out string) {
\tfor _, each := range probes {
\t\tout += each()
\t}
\treturn out
}
`;

/** Go's lookup, written apart from the product's. Nothing where the name is absent or ambiguous. */
function lookup(root: Struct, name: string, system: System) {
  for (let level = [{ type: root, isDirect: true }]; level.length > 0; ) {
    const hits = level.filter(({ type }) => type.members.get(name)?.systems.includes(system));
    if (hits.length > 0) return hits.length === 1 ? hits[0] : undefined;
    level = level.flatMap(({ type, isDirect }) =>
      type.embeds.map((each) => ({ type: each.type, isDirect: isDirect && !each.isPointer })),
    );
  }
  return undefined;
}

/** By path. The packages import each other below `module`. */
export function randomModule(seed: number, module: string): Map<string, string> {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 1500 });
  const below = (limit: number) => numbers.pop() % limit;
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const files = new Map<string, string>();
  const add = (pkg: string, file: string, text: string) => {
    const constraint =
      file === 'unix' ? '//go:build !windows\n\n' : file === 'windows' ? '//go:build windows\n\n' : '';
    const imports = pkg === 'upper' ? `\nimport "${module}/lower"\n\nvar _ lower.T0\n` : '';
    const path = `${pkg}/${file}.go`;
    files.set(path, `${files.get(path) ?? `${constraint}package ${pkg}\n${imports}`}\n${text}\n`);
  };
  add('lower', 'types', 'const Word = 4 << (^uint(0) >> 63)');
  add('upper', 'types', PROBE);

  const structs: Struct[] = [];
  const embedsAmong = (count: number) => {
    const portable = structs.filter(({ file }) => file === 'types');
    const picked = portable.length > 0 ? Array.from({ length: count }, () => pick(portable)) : [];
    return [...new Set(picked)].map((type) => ({ type, isPointer: below(3) === 0 }));
  };
  const written = (pkg: string, embeds: Struct['embeds']) => {
    const qualifier = (type: Struct) => (type.pkg === pkg ? '' : 'lower.');
    return {
      fields: embeds.map(({ type, isPointer }) => `${isPointer ? '*' : ''}${qualifier(type)}${type.name}`),
      values: embeds.map(
        ({ type, isPointer }) => `${type.name}: ${isPointer ? '' : '*'}${qualifier(type)}New${type.name}()`,
      ),
    };
  };
  const addProbe = (file: string, ...statements: string[]) =>
    add(
      'upper',
      file,
      `func init() {\n\tprobes = append(probes, func() string {\n\t\t${statements.join('\n\t\t')}\n\t})\n}`,
    );

  for (let index = 0; index < STRUCTS; index++) {
    const [name, pkg] = [`T${index}`, index < 5 ? 'lower' : 'upper'] as const;
    const file = index < 8 ? 'types' : pick(['types', 'types_test', 'unix', 'windows']);
    const struct: Struct = {
      name,
      pkg,
      file,
      embeds: embedsAmong(index < 2 ? 0 : 1 + below(2)),
      members: new Map(),
    };
    const { fields, values } = written(pkg, struct.embeds);
    fields.push(`N${index} int`);
    struct.members.set(`N${index}`, { isMethod: false, systems: SYSTEMS });
    for (const member of NAMES) {
      const form = below(index < 2 ? 8 : 24);
      const receiver = `func (t ${pick(['', '*'])}${name}) ${member}()`;
      const method = `${receiver} string { t.N${index}++; return "${name}.${member}" + string(rune('0'+t.N${index}%10)) }`;
      if (form < 4 || (form < 7 && file !== 'types')) add(pkg, file, method);
      else if (form === 4) for (const system of SYSTEMS) add(pkg, system, method);
      else if (form < 7) add(pkg, SYSTEMS[form - 5], method);
      else if (form === 7) fields.push(`${member} string`);
      const systems = file === 'types' && (form === 5 || form === 6) ? [SYSTEMS[form - 5]] : SYSTEMS;
      if (form < 8) struct.members.set(member, { isMethod: form < 7, systems });
    }
    add(pkg, file, `type ${name} struct {\n\t${fields.join('\n\t')}\n}`);
    add(pkg, file, `func New${name}() *${name} { return &${name}{${values.join(', ')}} }`);
    if (index === 1) add(pkg, file, 'func (T1) Sum() (sum [Word]byte) { return }');
    structs.push(struct);

    const qualifier = pkg === 'lower' ? 'lower.' : '';
    const made = `${qualifier}New${name}()`;
    addProbe(file, `v := ${made}`, `return probe(v) + probe(v)${below(3) === 0 ? ' + probe(*v)' : ''}`);
    const member = pick(NAMES);
    const [onUnix, onWindows] = SYSTEMS.map((system) =>
      lookup(struct, member, system)?.type.members.get(member),
    );
    if (onUnix && onWindows && onUnix.isMethod === onWindows.isMethod)
      addProbe(file, `return ${made}.${member}${onUnix.isMethod ? '()' : ''}`);
    const keys = structs.map((_, each) => `N${each}`).filter((key) => lookup(struct, key, 'unix')?.isDirect);
    const elements = keys.map(
      (key) => [below(100), `${key}: ${pick(['next()', '1', 'calls + 1'])}`] as const,
    );
    if (keys.length > 1)
      addProbe(
        file,
        `v := ${qualifier}${name}{${elements
          .sort(([a], [b]) => a - b)
          .map(([, text]) => text)
          .join(', ')}}`,
        `return string([]rune{${keys.map((key) => `rune('a' + v.${key}%26)`).join(', ')}})`,
      );
  }
  for (const file of ['types', 'types_test', 'windows']) {
    const { fields, values } = written('upper', embedsAmong(2));
    const type = `struct {\n\t\t\t${fields.join('\n\t\t\t')}\n\t\t}`;
    if (below(2) === 0) addProbe(file, `return probe(&${type}{${values.join(', ')}})`);
    else addProbe(file, `type local ${type}`, `return probe(local{${values.join(', ')}})`);
  }
  return files;
}
