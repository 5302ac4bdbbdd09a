import type { PlatformPath } from 'node:path';
import picomatch from 'picomatch/posix';
import type { Severities } from '../../../../shared/severities';
import { remember } from '../../base/collections';
import type { FileView } from '../files/file-view';
import { isWindows } from '../files/paths';
import { unresolvedText } from '../program';
import type { BuildOptions } from '../toolchain/installation';
import { CONFIG_FILE_NAME, type ConfigFile, parseConfigFile, unreadableConfigFile } from './config-file';

interface Exclusion {
  readonly matches: (path: string) => boolean;
  /** A glob that starts with `!` takes files back in. */
  readonly isNegated: boolean;
}

/** A parsed file outlives the snapshot, so its globs are compiled once. */
const exclusions: WeakMap<ConfigFile, readonly Exclusion[]> = new WeakMap();

/** One `.embedsight.json`, as it applies to the files below it. */
export class ProjectConfig {
  readonly path: string;
  readonly file: ConfigFile;
  readonly severity: Severities;
  private readonly paths: PlatformPath;

  constructor(
    view: FileView,
    readonly directory: string,
  ) {
    this.paths = view.paths;
    this.path = view.child(directory, CONFIG_FILE_NAME);
    this.file = view.parsed(this.path, parseConfigFile) ?? whyUnreadable(view, this.path);
    this.severity = Object.fromEntries(
      this.file.severity.flatMap(({ code, level }) => (level ? [[code, level]] : [])),
    );
  }

  get build(): BuildOptions {
    const { build } = this.file;
    return { ...build, goroot: build.goroot && this.paths.resolve(this.directory, build.goroot) };
  }

  /** The last glob that matches the file, or a folder above it, decides. */
  excludes(path: string): boolean {
    const { file, paths } = this;
    if (file.exclude.length === 0) return false;
    const relative = paths.relative(this.directory, path).replaceAll(paths.sep, '/');
    if (relative.startsWith('../') || paths.isAbsolute(relative)) return false;
    const compiled = remember(exclusions, file, () => file.exclude.map((glob) => compile(glob, paths)));
    return compiled.findLast(({ matches }) => matches(relative))?.isNegated === false;
  }
}

function whyUnreadable(view: FileView, path: string): ConfigFile {
  const text = view.readDisk(path);
  if (typeof text === 'string') return parseConfigFile(text);
  return unreadableConfigFile(text.remedy ? `the file is in UTF-16; ${text.remedy}` : unresolvedText(text));
}

/** Go's `dir/...` and git's `/dir/` are taken as they are meant. */
function compile(written: string, paths: PlatformPath): Exclusion {
  const glob = written
    .replace(/^!?(?:\.?\/)*/, '')
    .replace(/(^|\/)\.\.\.(?=\/|$)/g, '$1**')
    .replace(/\/+$/, '');
  const globs = glob === '' || glob === '.' ? ['**'] : [glob, `${glob}/**`];
  return {
    matches: picomatch(globs, { dot: true, nonegate: true, nocase: isWindows(paths) }),
    isNegated: written.startsWith('!'),
  };
}
