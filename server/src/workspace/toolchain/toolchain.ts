import type { FileView } from '../files/file-view';
import type { ModuleFile } from '../files/module-file';
import type { UnresolvedReason } from '../program';
import { isNewerGo, LATEST_RELEASE, releaseOf, toolchainFor } from './go-version';
import type { Installation } from './installation';

export interface Toolchain {
  /** Absent where no Go is installed. */
  readonly goroot: string | undefined;
  /** Such as `go1.27.3`. */
  readonly version: string | undefined;
  /** The `N` of `go1.N`. */
  readonly release: number;
  /** A released toolchain never changes. A checkout of Go's own repository does. */
  readonly immutable: boolean;
  /** Set where this is not the toolchain that the user's settings or module ask for. */
  readonly unresolved: UnresolvedReason | undefined;
}

function parseVersionFile(text: string): string | undefined {
  return /go1\.\d+\S*/.exec(text)?.[0];
}

function parseVersionConstant(text: string): string | undefined {
  const release = /^const Version = (\d+)/m.exec(text)?.[1];
  return release && `go1.${release}`;
}

export function toolchainAt(view: FileView, goroot: string): Toolchain {
  const released = view.parsed(view.child(goroot, 'VERSION'), parseVersionFile);
  const version =
    released ?? view.parsed(view.child(goroot, 'src/internal/goversion/goversion.go'), parseVersionConstant);
  view.cache.noteRelease(goroot, released);
  const release = releaseOf(version) ?? LATEST_RELEASE;
  return { goroot, version, release, immutable: released !== undefined, unresolved: undefined };
}

function defaultToolchain(installation: Installation): Toolchain {
  const { view, goroot } = installation;
  if (goroot) return toolchainAt(view, goroot);
  const unresolved = whyNoGo(installation);
  return { goroot, version: undefined, release: LATEST_RELEASE, immutable: false, unresolved };
}

function whyNoGo({ settings }: Installation): UnresolvedReason {
  const command = settings.goTools?.command;
  if (settings.goroot)
    return { missing: `${settings.goroot} is not a Go installation`, remedy: 'correct the GOROOT setting' };
  return command
    ? { missing: `no Go installation was found for ${command}`, remedy: 'correct go.alternateTools' }
    : { missing: 'no Go installation was found', remedy: 'install Go and put it on PATH, or set GOROOT' };
}

function findToolchain(installation: Installation, name: string): string | undefined {
  const { view, moduleCache, home, hostOs, hostArch } = installation;
  // The name comes from a go.mod, and must not lead out of the folders that are searched.
  if (!/^go1[\w.+-]*$/.test(name)) return undefined;
  const downloaded = `golang.org/toolchain@v0.0.1-${name}.${hostOs}-${hostArch}`;
  return (
    installation.validRoot(moduleCache && view.child(moduleCache, downloaded)) ??
    installation.validRoot(home && view.child(home, `sdk/${name}`)) ??
    installation.rootOf(installation.findCommand(name))
  );
}

/** The toolchain that GOTOOLCHAIN and the main go.mod or go.work select, if it is on the machine. */
export function selectToolchain(installation: Installation, main: ModuleFile | undefined): Toolchain {
  const local = defaultToolchain(installation);
  const setting = installation.variable('GOTOOLCHAIN') ?? 'local';
  const [first = ''] = setting.split('+');
  let wanted = first.startsWith('go1') ? first : local.version;
  if (wanted && /(^|\+)(auto|path)$/.test(setting) && main?.toolchain !== 'default') {
    if (main?.toolchain && isNewerGo(main.toolchain, wanted)) wanted = main.toolchain;
    if (main?.go && isNewerGo(main.go, wanted)) wanted = toolchainFor(main.go);
  }

  let selected = local;
  if (wanted && wanted !== local.version) {
    const goroot = findToolchain(installation, wanted);
    const unresolved = {
      missing: `toolchain ${wanted} is not downloaded`,
      remedy: 'run "go version" in the module',
      // The patches of a release share their API.
      isTolerable: releaseOf(wanted) === local.release,
    };
    selected = goroot
      ? toolchainAt(installation.view, goroot)
      : { ...local, unresolved: local.unresolved ?? unresolved };
  }
  if (selected.unresolved || !selected.version || !main?.go || !isNewerGo(main.go, selected.version))
    return selected;
  const missing = `the module needs Go ${main.go}, and ${selected.version} is in use`;
  const remedy = 'install a newer Go, or set GOTOOLCHAIN=auto';
  // The user has pinned this toolchain, and we know the module's language without a newer one.
  const isTolerable = (releaseOf(main.go) ?? 0) <= Math.max(selected.release, LATEST_RELEASE);
  return { ...selected, unresolved: { missing, remedy, isTolerable } };
}
