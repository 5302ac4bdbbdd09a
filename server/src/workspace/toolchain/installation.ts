import type { FileView } from '../files/file-view';
import { isWindows } from '../files/paths';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Each that is absent or empty defaults to the user's Go settings. */
export interface BuildOptions {
  readonly tags?: readonly string[];
  readonly goos?: string;
  readonly goarch?: string;
  readonly goroot?: string;
}

const NODE_SYSTEMS: Environment = { win32: 'windows', sunos: 'solaris' };
const NODE_ARCHITECTURES: Environment = { x64: 'amd64', ia32: '386', mipsel: 'mipsle', ppc64: 'ppc64le' };

function parseVariables(text: string): Environment {
  const lines = [...text.matchAll(/^([A-Z]\w*)=(.*)$/gm)];
  return Object.fromEntries(lines.map(([, name, value]) => [name, value]));
}

/** What the `go` command would make of the user's settings, worked out without running it. */
export class Installation {
  readonly hostOs: string;
  readonly hostArch: string = NODE_ARCHITECTURES[process.arch] ?? process.arch;
  readonly home: string | undefined;
  /** The root of the default toolchain, before any switch to another. */
  readonly goroot: string | undefined;
  readonly gopath: readonly string[];
  readonly moduleCache: string | undefined;
  private readonly layers: Environment[];

  /** `commands` remembers across snapshots where each command was found on PATH. */
  constructor(
    readonly view: FileView,
    private readonly environment: Environment,
    readonly settings: BuildOptions,
    askedOfGo: Environment,
    private readonly commands: Map<string, string>,
  ) {
    const { paths } = view;
    this.hostOs = isWindows(paths) ? 'windows' : (NODE_SYSTEMS[process.platform] ?? process.platform);
    this.home = this.absolute(isWindows(paths) ? environment.USERPROFILE : environment.HOME);
    const userFile = this.userSettingsFile();
    this.layers = [environment, (userFile && view.parsed(userFile, parseVariables)) || {}, askedOfGo];

    this.goroot = settings.goroot
      ? this.validRoot(settings.goroot)
      : (this.validRoot(this.variable('GOROOT')) ??
        this.rootOfCommand('go') ??
        this.validRoot(askedOfGo.GOROOT));
    if (this.goroot) this.layers.push(view.parsed(view.child(this.goroot, 'go.env'), parseVariables) ?? {});

    const gopath = this.variable('GOPATH') ?? (this.home && view.child(this.home, 'go')) ?? '';
    this.gopath = gopath.split(paths.delimiter).flatMap((entry) => this.absolute(entry) ?? []);
    this.moduleCache =
      this.absolute(this.variable('GOMODCACHE')) ?? (this.gopath[0] && view.child(this.gopath[0], 'pkg/mod'));
  }

  /** The environment wins over `go env -w`, and that over GOROOT/go.env. An empty value is unset. */
  variable(name: string): string | undefined {
    for (const layer of this.layers) {
      const value = layer[name];
      if (value) return value;
    }
    return undefined;
  }

  /** The value of `-name=value` in GOFLAGS. A bare `-name` is `true`. */
  flag(name: string): string | undefined {
    const words = this.variable('GOFLAGS')?.match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
    const flags = words.map((word) => word.replace(/^(["'])(.*)\1$/, '$2').replace(/^--/, '-'));
    const flag = flags.findLast((each) => each === `-${name}` || each.startsWith(`-${name}=`));
    return flag === `-${name}` ? 'true' : flag?.slice(name.length + 2);
  }

  findCommand(name: string): string | undefined {
    const { view, environment } = this;
    const known = this.commands.get(name);
    if (known && view.isFile(known)) return known;
    const file = isWindows(view.paths) ? `${name}.exe` : name;
    // A relative entry would find a command inside the workspace, which Go refuses too.
    const found = (environment.PATH ?? environment.Path ?? '')
      .split(view.paths.delimiter)
      .filter((folder) => view.paths.isAbsolute(folder))
      .map((folder) => view.child(folder, file))
      .find((path) => view.isFile(path));
    if (found) this.commands.set(name, found);
    return found;
  }

  /** A real `go` lies in GOROOT/bin, or in GOROOT/bin/GOOS_GOARCH. */
  rootOfCommand(name: string): string | undefined {
    const { view } = this;
    const command = this.findCommand(name);
    const realPath = command && view.fileSystem.realPath(command);
    if (!realPath) return undefined;
    const parent = view.paths.dirname(view.paths.dirname(realPath));
    return [parent, view.paths.dirname(parent)].find((root) => view.isFolder(view.child(root, 'src/unsafe')));
  }

  validRoot(path: string | undefined): string | undefined {
    const root = this.absolute(path);
    return root && this.view.isFolder(this.view.child(root, 'src')) ? root : undefined;
  }

  private absolute(path: string | undefined): string | undefined {
    return path && this.view.paths.isAbsolute(path) ? this.view.paths.resolve(path) : undefined;
  }

  private userSettingsFile(): string | undefined {
    const { environment, home, view } = this;
    if (environment.GOENV) return this.absolute(environment.GOENV);
    let folder = environment.XDG_CONFIG_HOME || (home && view.child(home, '.config'));
    if (this.hostOs === 'windows') folder = environment.APPDATA ?? environment.AppData;
    if (this.hostOs === 'darwin') folder = home && view.child(home, 'Library/Application Support');
    return folder && view.child(folder, 'go/env');
  }
}
