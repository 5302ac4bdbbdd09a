import fc from 'fast-check';

/** Few names, so that they clash. `T1` also names an embedded field, and the lower-case ones differ by package. */
export const MEMBER_NAMES = ['A', 'B', 'M', 'N', 'a', 'm', 'T1', 't2'];

const FIELD_NAMES = ['A', 'B', 'a', 'M', 'T1'];
const METHOD_NAMES = ['M', 'N', 'm', 'A'];

const typePlan = fc.record({
  form: fc.constantFrom(
    'struct',
    'struct',
    'struct',
    'generic',
    'interface',
    'defined',
    'alias',
    'pointer alias',
  ),
  embeds: fc.array(fc.record({ pick: fc.nat(), pointer: fc.boolean(), forward: fc.nat(5) }), {
    maxLength: 3,
  }),
  fields: fc.subarray(FIELD_NAMES, { maxLength: 2 }),
  methods: fc.subarray(METHOD_NAMES, { maxLength: 2 }),
  pointerReceiver: fc.boolean(),
});

type Plan = typeof typePlan extends fc.Arbitrary<infer Value> ? Value : never;

interface Declared {
  name: string;
  pkg: string;
  generic: boolean;
  shape: 'struct' | 'interface' | 'pointer';
  fields: string[];
}

export interface Graph {
  /** The declarations of packages `lower` and `upper`; the second imports the first. */
  sources: { lower: string[]; upper: string[] };
  /** Every type that `upper` can name, as it writes it. */
  types: string[];
}

/** Random types that compile: structs, interfaces, generics, aliases and defined types, in two packages. */
export const embeddingGraph: fc.Arbitrary<Graph> = fc
  .array(typePlan, { minLength: 8, maxLength: 14 })
  .map((plans) => {
    const declared: Declared[] = [];
    const sources = { lower: [] as string[], upper: [] as string[] };
    for (const [index, plan] of plans.entries()) {
      const pkg = index < plans.length / 2 ? 'lower' : 'upper';
      const name = `${index % 3 === 2 ? 't' : 'T'}${index}`;
      const visible = declared.filter((type) => isVisible(type, pkg));
      const { type, lines } = declare(plan, name, pkg, visible);
      declared.push(type);
      sources[pkg].push(...lines);
    }
    return {
      sources,
      types: declared.filter((type) => isVisible(type, 'upper')).map((type) => spell(type, 'upper')),
    };
  });

function isVisible(type: Declared, from: string): boolean {
  return type.pkg === from || type.name.startsWith('T');
}

function spell(type: Declared, from: string, argument = 'int'): string {
  return `${type.pkg === from ? '' : 'lower.'}${type.name}${type.generic ? `[${argument}]` : ''}`;
}

function declare(
  plan: Plan,
  name: string,
  pkg: string,
  visible: Declared[],
): { type: Declared; lines: string[] } {
  const pickFrom = (types: Declared[], pick: number): Declared | undefined => types[pick % types.length];
  const structs = visible.filter(({ shape }) => shape === 'struct');
  const base = pickFrom(
    plan.form === 'alias' || plan.form === 'defined' ? visible : structs,
    plan.embeds[0]?.pick ?? 0,
  );
  const methodsOn = (type: Declared): string[] =>
    plan.methods
      .filter((method) => type.shape === 'struct' && !type.fields.includes(method))
      .map((method) => `func (${plan.pointerReceiver ? '*' : ''}${spell(type, pkg, 'P')}) ${method}() {}`);

  if (base && (plan.form === 'alias' || plan.form === 'pointer alias')) {
    const isPointer = plan.form === 'pointer alias';
    const type: Declared = { ...base, name, pkg, generic: false, shape: isPointer ? 'pointer' : base.shape };
    return { type, lines: [`type ${name} = ${isPointer ? '*' : ''}${spell(base, pkg)}`] };
  }
  if (base && plan.form === 'defined' && base.shape !== 'pointer') {
    const type = { ...base, name, pkg, generic: false };
    return { type, lines: [`type ${name} ${spell(base, pkg)}`, ...methodsOn(type)] };
  }
  if (plan.form === 'interface') {
    const interfaces = visible.filter(({ shape }) => shape === 'interface');
    const embedded = plan.embeds.flatMap(({ pick }) => pickFrom(interfaces, pick) ?? []);
    const elements = [
      ...embedded.map((type) => spell(type, pkg)),
      ...plan.methods.map((method) => `${method}()`),
    ];
    const type: Declared = { name, pkg, generic: false, shape: 'interface', fields: [] };
    return { type, lines: [`type ${name} interface { ${elements.join('; ')} }`] };
  }
  const type: Declared = { name, pkg, generic: plan.form === 'generic', shape: 'struct', fields: [] };
  const fields = new Map(plan.fields.map((field) => [field, `${field} int`]));
  for (const { pick, pointer, forward } of plan.embeds) {
    const embedded = forward === 0 ? type : pickFrom(visible, pick);
    if (!embedded) continue;
    const star = embedded === type || (pointer && embedded.shape === 'struct') ? '*' : '';
    fields.set(embedded.name, star + spell(embedded, pkg, type.generic ? 'P' : pointer ? 'int' : 'string'));
  }
  type.fields = [...fields.keys()];
  const header = `type ${name}${type.generic ? '[P any]' : ''}`;
  return { type, lines: [`${header} struct { ${[...fields.values()].join('; ')} }`, ...methodsOn(type)] };
}
