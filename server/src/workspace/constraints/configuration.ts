import type { BuildTarget } from '../program';
import type { Installation } from '../toolchain/installation';
import { releaseOfTag, type Tags } from './constraint';
import { PARENT_SYSTEMS, type Port, UNIX_SYSTEMS } from './platforms';
import { toolTags } from './tool-tags';

/** One experiment also goes by an older name. */
export function canonicalTag(name: string): string {
  return name === 'boringcrypto' ? 'goexperiment.boringcrypto' : name;
}

/** Which build tags hold. */
export class Configuration implements Tags {
  readonly target: BuildTarget;
  /** Equal for configurations that choose the same files. */
  readonly key: string;
  private readonly tags: Set<string>;

  /** `flipped` are tags that hold exactly where they otherwise would not. */
  constructor(
    private readonly installation: Installation,
    port: Port,
    readonly release: number,
    flipped: readonly string[] = [],
  ) {
    const { goos, goarch } = port;
    const chosen = chosenTags(installation);
    const tags = new Set([goos, goarch, PARENT_SYSTEMS[goos] ?? goos, ...chosen]);
    for (const name of toolTags(installation, port, release)) tags.add(name);
    if (UNIX_SYSTEMS.has(goos)) tags.add('unix');
    if (isCgoEnabled(installation, port)) tags.add('cgo');
    for (const name of flipped) if (!tags.delete(name)) tags.add(name);

    const custom = [...chosen, ...flipped].filter((name) => tags.has(name) && name !== 'cgo');
    this.tags = tags;
    this.target = { goos, goarch, tags: custom, cgo: tags.has('cgo') };
    this.key = `${release} ${[...tags].join(',')}`;
  }

  has(name: string): boolean {
    if (this.tags.has(canonicalTag(name))) return true;
    return (releaseOfTag(name) ?? Infinity) <= this.release;
  }

  vary(port: Port, release: number, flipped: readonly string[]): Configuration {
    return new Configuration(this.installation, port, release, flipped);
  }
}

function chosenTags(installation: Installation): readonly string[] {
  const { tags } = installation.settings;
  return tags?.length ? tags : (installation.flag('tags')?.match(/[^,\s]+/g) ?? []);
}

/** Without CGO_ENABLED, Go uses cgo when it builds for this machine and finds a C compiler. */
function isCgoEnabled(installation: Installation, { goos, goarch }: Port): boolean {
  const setting = installation.variable('CGO_ENABLED');
  if (setting === '0' || setting === '1') return setting === '1';
  if (goos !== installation.hostOs || goarch !== installation.hostArch) return false;
  const compiler = ['darwin', 'freebsd', 'openbsd'].includes(goos) ? 'clang' : 'gcc';
  return (installation.variable('CC') ?? installation.findCommand(compiler)) !== undefined;
}

export function currentConfiguration(installation: Installation, release: number): Configuration {
  const goos = installation.settings.goos || (installation.variable('GOOS') ?? installation.hostOs);
  const goarch = installation.settings.goarch || (installation.variable('GOARCH') ?? installation.hostArch);
  return new Configuration(installation, { goos, goarch }, release);
}
