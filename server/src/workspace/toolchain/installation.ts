import type { GoTools } from '../../../../shared/go-tools';
import type { FileView } from '../files/file-view';
import { isWindows } from '../files/paths';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Each that is absent or empty defaults to the user's Go settings. */
export interface BuildOptions {
  readonly tags?: readonly string[];
  readonly goos?: string;
  readonly goarch?: string;
  readonly goroot?: string;
  readonly goTools?: GoTools;
}

const NODE_SYSTEMS: Environment = { win32: 'windows', sunos: 'solaris' };
const NODE_ARCHITECTURES: Environment = { x64: 'amd64', ia32: '386', mipsel: 'mipsle', ppc64: 'ppc64le' };

/** Where Go's installers and Homebrew put the command. An editor started from a desktop may lack them on its PATH. */
const USUAL_FOLDERS = {
  windows: ['C:\\Program Files\\Go\\bin', 'C:\\Program Files (x86)\\Go\\bin'],
  posix: ['/usr/local/go/bin', '/usr/local/bin', '/opt/homebrew/bin'],
} as const;

function parseVariables(text: string): Environment {
  const lines = [...text.matchAll(/^([A-Z]\w*)=(.*)$/gm)];
  return Object.fromEntries(lines.map(([, name, value]) => [name, value]));
}

/** What the `go` command would make of the user's settings, worked out without running it. */
export class Installation {
  readonly hostOs: string;
  readonly hostArch: string = NODE_ARCHITECTURES[process.arch] ?? process.arch;
  readonly environment: Environment;
  readonly home: string | undefined;
  /** The root of the default toolchain, before any switch to another. */
  readonly goroot: string | undefined;
  readonly gopath: readonly string[];
  readonly moduleCache: string | undefined;
  private readonly layers: Environment[];

  /** `commands` remembers across snapshots where each command was found on PATH. */
  constructor(
    readonly view: FileView,
    inherited: Environment,
    readonly settings: BuildOptions,
    askedOfGo: Environment,
    private readonly commands: Map<string, string>,
  ) {
    const { paths } = view;
    const overrides = settings.goTools?.environment;
    const environment = overrides ? { ...inherited, ...overrides } : inherited;
    this.environment = environment;
    this.hostOs = isWindows(paths) ? 'windows' : (NODE_SYSTEMS[process.platform] ?? process.platform);
    this.home = this.absolute(isWindows(paths) ? environment.USERPROFILE : environment.HOME);
    const userFile = this.userSettingsFile();
    this.layers = [environment, (userFile && view.parsed(userFile, parseVariables)) || {}, askedOfGo];

    this.goroot = settings.goroot
      ? this.validRoot(settings.goroot)
      : (this.validRoot(this.variable('GOROOT')) ?? this.rootOf(this.goCommand));
    if (this.goroot) this.layers.push(view.parsed(view.child(this.goroot, 'go.env'), parseVariables) ?? {});

    this.gopath = this.gopathEntries().flatMap((entry) => this.absolute(entry) ?? []);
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

  /** The value of `-name=value` in the build flags, or else in GOFLAGS. A bare `-name` is `true`. */
  flag(name: string): string | undefined {
    const words = this.variable('GOFLAGS')?.match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
    const flags = [
      ...words.map((word) => word.replace(/^(["'])(.*)\1$/, '$2').replace(/^--/, '-')),
      ...(this.settings.goTools?.flags ?? []),
    ];
    const flag = flags.findLast((each) => each === `-${name}` || each.startsWith(`-${name}=`));
    return flag === `-${name}` ? 'true' : flag?.slice(name.length + 2);
  }

  /** The `go` that the Go extension would run: the alternate tool, or the one on PATH, or one in a usual folder. */
  get goCommand(): string | undefined {
    const { view, settings } = this;
    const name = settings.goTools?.command || 'go';
    if (view.paths.isAbsolute(name)) return view.isFile(name) ? name : undefined;
    const onPath = this.findCommand(name);
    // A GOROOT that is set and wrong should be reported, not replaced by a guess.
    if (onPath || this.variable('GOROOT')) return onPath;
    return this.commandIn(name, [
      this.variable('GOBIN') ?? '',
      ...this.gopathEntries().map((entry) => view.child(entry, 'bin')),
      ...USUAL_FOLDERS[isWindows(view.paths) ? 'windows' : 'posix'],
    ]);
  }

  findCommand(name: string): string | undefined {
    const { view, environment } = this;
    const searchPath = environment.PATH ?? environment.Path ?? '';
    const key = `${name} ${searchPath}`;
    const known = this.commands.get(key);
    if (known && view.isFile(known)) return known;
    const found = this.commandIn(name, searchPath.split(view.paths.delimiter));
    if (found) this.commands.set(key, found);
    return found;
  }

  private gopathEntries(): string[] {
    const { view, home } = this;
    const gopath = this.variable('GOPATH') ?? (home && view.child(home, 'go')) ?? '';
    return gopath.split(view.paths.delimiter);
  }

  private commandIn(name: string, folders: readonly string[]): string | undefined {
    const { view } = this;
    const file = isWindows(view.paths) && !name.endsWith('.exe') ? `${name}.exe` : name;
    // A relative entry would find a command inside the workspace, which Go refuses too.
    return folders
      .filter((folder) => view.paths.isAbsolute(folder))
      .map((folder) => view.child(folder, file))
      .find((path) => view.isFile(path));
  }

  /** A real `go` lies in GOROOT/bin, or in GOROOT/bin/GOOS_GOARCH. A wrapper such as `go1.26.1` runs the one in ~/sdk. */
  rootOf(command: string | undefined): string | undefined {
    const { view, home } = this;
    const realPath = command && view.fileSystem.realPath(command);
    if (!realPath) return undefined;
    const parent = view.paths.dirname(view.paths.dirname(realPath));
    const name = view.paths.basename(realPath, '.exe');
    const wrapped = home && /^go(?:1\.|tip$)/.test(name) ? [view.child(home, `sdk/${name}`)] : [];
    return [...wrapped, parent, view.paths.dirname(parent)].find((root) =>
      view.isFolder(view.child(root, 'src/unsafe')),
    );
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
