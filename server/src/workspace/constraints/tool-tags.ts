import type { Installation } from '../toolchain/installation';
import type { Port } from './platforms';

/** The release from which each architecture passes arguments in registers. */
const REGISTER_ABI_SINCE: Readonly<Record<string, number>> = {
  amd64: 17,
  arm64: 18,
  ppc64: 18,
  ppc64le: 18,
  riscv64: 20,
  loong64: 23,
  s390x: 26,
};

/** The experiments that are on by default, each with its first and last such release. */
const DEFAULT_EXPERIMENTS: readonly (readonly [name: string, first: number, last: number])[] = [
  ['unified', 20, 20],
  ['coverageredesign', 20, 24],
  ['allocheaders', 22, 22],
  ['exectracer2', 22, 22],
  ['aliastypeparams', 24, 25],
  ['swissmap', 24, 25],
  ['synchashtriemap', 24, 25],
  ['spinbitmutex', 24, 24],
  ['dwarf5', 25, Infinity],
  ['greenteagc', 26, Infinity],
  ['randomizedheapbase64', 26, Infinity],
  ['jsonv2', 27, Infinity],
  ['sizespecializedmalloc', 27, Infinity],
];

function experiments({ goos, goarch }: Port, release: number, setting: string): Set<string> {
  const defaults = DEFAULT_EXPERIMENTS.filter(([, first, last]) => first <= release && release <= last);
  const enabled = new Set(defaults.map(([name]) => name));
  if (['darwin', 'ios', 'aix'].includes(goos)) enabled.delete('dwarf5');
  const registerAbi =
    release >= (REGISTER_ABI_SINCE[goarch] ?? Infinity) ? ['regabiwrappers', 'regabiargs'] : [];
  for (const word of setting.split(',').filter(Boolean)) {
    if (word === 'none') enabled.clear();
    else if (word.startsWith('no')) enabled.delete(word.slice('no'.length));
    else enabled.add(word);
  }
  return new Set([...enabled, ...registerAbi]);
}

/** Per architecture: its variable, its default, and its levels where each includes those before it. */
const FEATURE_LEVELS: Readonly<Record<string, readonly [variable: string, preset: string, levels: string]>> =
  {
    386: ['GO386', 'sse2', ''],
    amd64: ['GOAMD64', 'v1', 'v1 v2 v3 v4'],
    arm: ['GOARM', '7', '5 6 7'],
    arm64: ['GOARM64', 'v8.0', ''],
    mips: ['GOMIPS', 'hardfloat', ''],
    mipsle: ['GOMIPS', 'hardfloat', ''],
    mips64: ['GOMIPS64', 'hardfloat', ''],
    mips64le: ['GOMIPS64', 'hardfloat', ''],
    ppc64: ['GOPPC64', 'power8', 'power8 power9 power10'],
    ppc64le: ['GOPPC64', 'power8', 'power8 power9 power10'],
    riscv64: ['GORISCV64', 'rva20u64', 'rva20u64 rva22u64 rva23u64'],
  };

/** Version 9.N includes 8.(N+5). */
function arm64Features(level: string): string[] {
  const upTo = (major: number, minor: number): string[] =>
    Array.from({ length: Math.min(minor, 9) + 1 }, (_, index) => `v${major}.${index}`);
  const minor = Number(level.slice('v8.'.length));
  return level.startsWith('v9') ? [...upTo(9, minor), ...upTo(8, minor + 5)] : upTo(8, minor);
}

function features(installation: Installation, goarch: string): string[] {
  if (goarch === 'wasm') return ['satconv', 'signext'];
  const entry = FEATURE_LEVELS[goarch];
  if (!entry) return [];
  const [variable, preset, list] = entry;
  const [level = preset] = installation.variable(variable)?.split(',') ?? [];
  if (goarch === 'arm64') return arm64Features(level);
  const levels = list.split(' ');
  return levels.includes(level) ? levels.slice(0, levels.indexOf(level) + 1) : [level];
}

/** The tags that the toolchain sets itself, such as `goexperiment.jsonv2` and `amd64.v1`. */
export function toolTags(installation: Installation, port: Port, release: number): string[] {
  const enabled = experiments(port, release, installation.variable('GOEXPERIMENT') ?? '');
  return [
    'gc',
    ...['race', 'msan', 'asan'].filter((name) => /^(?:true|t|1)$/i.test(installation.flag(name) ?? '')),
    ...[...enabled].map((name) => `goexperiment.${name}`),
    ...features(installation, port.goarch).map((feature) => `${port.goarch}.${feature}`),
  ];
}
