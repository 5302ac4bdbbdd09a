/** The newest `N` of `go1.N` that we know. It stands in where no Go is installed. */
export const LATEST_RELEASE = 27;

/** The language version of a module whose go.mod has no `go` line. */
export const DEFAULT_LANGUAGE_VERSION = 16;

const GO_VERSION = /^(?:go)?1\.(\d+)(?:\.(\d+)|(alpha|beta|rc)(\d+))?/;
const STAGES: readonly string[] = ['language', 'alpha', 'beta', 'rc', 'release'];

/** The `N` of `1.N`, `1.N.P` or `go1.Nrc1`. */
export function releaseOf(version: string | undefined): number | undefined {
  const minor = GO_VERSION.exec(version ?? '')?.[1];
  return minor === undefined ? undefined : Number(minor);
}

function rank(version: string): number {
  const [, minor = '-1', patch, prerelease, serial] = GO_VERSION.exec(version) ?? [];
  // Before 1.21 the first release bore the language's name. Since then, 1.N comes before 1.Nrc1.
  const stage = prerelease ?? (patch !== undefined || Number(minor) < 21 ? 'release' : 'language');
  return (Number(minor) * STAGES.length + STAGES.indexOf(stage)) * 10_000 + Number(patch ?? serial ?? 0);
}

export function isNewerGo(version: string, than: string): boolean {
  return rank(version) > rank(than);
}

/** The first toolchain that satisfies a `go` line. */
export function toolchainFor(goLine: string): string {
  return /^1\.\d+$/.test(goLine) && isNewerGo(goLine, '1.20') ? `go${goLine}.0` : `go${goLine}`;
}
