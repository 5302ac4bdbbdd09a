export interface Comparison {
  readonly types: number;
  /** What Go says, one fact to a line. */
  readonly facts: readonly string[];
  readonly differences: readonly string[];
}

export function compareFacts(types: number, facts: readonly string[], ours: readonly string[]): Comparison {
  const [expected, claimed] = [new Set(facts), new Set(ours)];
  const differences = [
    ...[...expected].filter((fact) => !claimed.has(fact)).map((fact) => `only Go says: ${fact}`),
    ...[...claimed].filter((fact) => !expected.has(fact)).map((fact) => `only we say: ${fact}`),
  ];
  return { types, facts: [...expected], differences };
}
