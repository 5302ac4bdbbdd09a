export interface Port {
  readonly goos: string;
  readonly goarch: string;
}

function words(text: string): Set<string> {
  return new Set(text.split(' '));
}

export const UNIX_SYSTEMS: ReadonlySet<string> = words(
  'aix android darwin dragonfly freebsd hurd illumos ios linux netbsd openbsd solaris',
);

/** Every system that a file's suffix can name, past and reserved ones too. */
export const SYSTEMS: ReadonlySet<string> = new Set([
  ...UNIX_SYSTEMS,
  ...words('js nacl plan9 wasip1 windows zos'),
]);

export const ARCHITECTURES: ReadonlySet<string> = words(
  '386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le ' +
    'ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm',
);

/** A system that also builds the files of another. */
export const PARENT_SYSTEMS: Readonly<Record<string, string>> = {
  android: 'linux',
  illumos: 'solaris',
  ios: 'darwin',
};

/** The pairs that Go builds for, the most used first. */
export const PORTS: readonly Port[] = Object.entries({
  linux: 'amd64 arm64 386 arm loong64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x',
  darwin: 'arm64 amd64',
  windows: 'amd64 arm64 386',
  freebsd: 'amd64 arm64 386 arm riscv64',
  openbsd: 'amd64 arm64 386 arm ppc64 riscv64',
  netbsd: 'amd64 arm64 386 arm',
  js: 'wasm',
  wasip1: 'wasm',
  dragonfly: 'amd64',
  solaris: 'amd64',
  illumos: 'amd64',
  aix: 'ppc64',
  plan9: 'amd64 386 arm',
  android: 'arm64 amd64 386 arm',
  ios: 'arm64 amd64',
}).flatMap(([goos, list]) => list.split(' ').map((goarch) => ({ goos, goarch })));
