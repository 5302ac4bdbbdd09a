// Finds the declaration that `[PACKAGE.]NAME` means, looking no farther than it must.

import { basename, dirname, sep } from 'node:path';
import { diffChars } from 'diff';
import { lazy } from '../../base/collections';
import { likelyPackageName } from '../../semantics/names';
import type { Header } from '../../syntax/declaration';
import { detached } from '../../syntax/lexer/scanner';
import { readHeader } from '../../syntax/outline/header';
import { SourceFile } from '../../syntax/source-file';
import { UNNAMED_PACKAGE } from '../../workspace/modules/import-path';
import { isTestFile } from '../../workspace/packages/folder-build';
import { isUnresolved, unresolvedText } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import { CommandError } from '../command';
import { loadFile } from '../open-workspace';
import { displayPath } from '../output/locations';

const SUGGESTIONS = 3;
const LISTED_CHOICES = 8;

/** The Go files of one place to look in. The nearest place that has the name decides. */
type SearchScope = () => readonly string[];

export class TypeFinder {
  readonly here: SearchScope = lazy(() => this.filesOf('.'));
  private readonly workspace: SearchScope = lazy(() => [...this.snapshot.workspaceFiles()]);

  /** Outside a module the working folder may be of any size, and is searched last. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly isInProject: boolean,
  ) {}

  /** The file that declares the type. Throws `CommandError`. */
  find(qualifier: string | undefined, name: string): string {
    const scopes = this.scopesOf(qualifier);
    const written = qualifier === undefined ? name : `${qualifier}.${name}`;
    let excluded: string | undefined;
    for (const scope of scopes) {
      const declaring = scope().filter((path) => this.typesIn(path, name).includes(name));
      const built = declaring.filter((path) => qualifier?.endsWith('.go') || this.isInBuild(path));
      const choices = built.some((path) => !isTestFile(path))
        ? built.filter((path) => !isTestFile(path))
        : built;
      const [only, rival] = choices;
      if (only && !rival) return only;
      if (rival) throw new CommandError(`${written} may be any of ${this.choicesText(choices, name)}`);
      excluded ??= declaring[0];
    }
    if (excluded) {
      throw new CommandError(
        `${written} is declared in ${displayPath(excluded)}, which this build leaves out; set --goos, --goarch or --tags`,
      );
    }
    const searched = [...new Set(scopes.flatMap((scope) => scope()))];
    if (searched.length === 0) throw new CommandError(this.noPackage(qualifier));
    const unreadable = searched
      .map((path) => this.snapshot.readText(path))
      .find((text) => typeof text !== 'string');
    if (unreadable) throw new CommandError(`${written} was not found, and ${unresolvedText(unreadable)}`);
    const names = searched.flatMap((path) => this.typesIn(path, 'type'));
    throw new CommandError(`there is no type ${written}${nearestText(name, names)}`);
  }

  /** Skims only a file that holds `word`. */
  typesIn(path: string, word: string): string[] {
    const text = this.snapshot.readText(path);
    if (typeof text !== 'string' || !text.includes(word)) return [];
    return new SourceFile(path, text).declarations
      .filter(({ kind }) => kind === 'type' || kind === 'alias')
      .flatMap(({ names }) => names.map(detached));
  }

  headerOf(path: string): Header {
    const text = this.snapshot.readText(path);
    return readHeader(typeof text === 'string' ? text : '');
  }

  private scopesOf(qualifier: string | undefined): SearchScope[] {
    if (qualifier === undefined) return [this.here, this.workspace];
    const exact = lazy(() => (['std', 'cmd'].includes(qualifier) ? [] : this.filesOf(qualifier)));
    if (/[./\\]/.test(qualifier)) return [exact];
    const named = (scope: SearchScope): SearchScope =>
      lazy(() => scope().filter((path) => this.headerOf(path).packageName === qualifier));
    const imported = (scope: SearchScope): SearchScope =>
      lazy(() => this.importedAs(qualifier, scope()).flatMap((path) => this.filesOf(path)));
    const standard = (isInternal: boolean): SearchScope =>
      named(() =>
        this.standardFiles().filter(
          (path) =>
            likelyPackageName(dirname(path).replaceAll(sep, '/')) === qualifier &&
            /[\\/](internal|vendor)[\\/]/.test(path) === isInternal,
        ),
      );
    const project = [named(this.workspace), imported(this.workspace)];
    const far = this.isInProject ? [...project, standard(false)] : [standard(false), ...project];
    return [named(this.here), imported(this.here), exact, ...far, standard(true)];
  }

  private readonly standardFiles: SearchScope = lazy(() => this.filesOf('std'));

  /** The import paths that go by a name in these files, or would without another name. */
  private importedAs(qualifier: string, files: readonly string[]): string[] {
    const imports = files.flatMap((path) => this.headerOf(path).imports);
    const named = imports.filter(
      ({ name, path }) => name === qualifier || [likelyPackageName(path), basename(path)].includes(qualifier),
    );
    return [...new Set(named.map(({ path }) => path))];
  }

  private filesOf(pattern: string, includeExcluded = true): string[] {
    const matched = this.snapshot.matchPatterns([pattern], process.cwd(), { includeExcluded });
    return isUnresolved(matched) ? [] : matched.files;
  }

  isInBuild(path: string): boolean {
    return this.filesOf(dirname(path), false).includes(path);
  }

  private noPackage(qualifier: string | undefined): string {
    if (qualifier === undefined) return 'there are no Go files in or below this folder';
    const matched = this.snapshot.matchPatterns([qualifier], process.cwd());
    const [unresolved] = this.snapshot.describeEnvironment().unresolvedReasons;
    if (/[./\\]/.test(qualifier) && isUnresolved(matched)) return unresolvedText(matched);
    const names = [...this.workspace(), ...this.standardFiles()].map((path) => basename(dirname(path)));
    return `there is no package ${qualifier}${unresolved ? ` (${unresolvedText(unresolved)})` : nearestText(qualifier, names)}`;
  }

  /** Each choice as it can be typed: by its import path where that tells it apart, or else by its file. */
  private choicesText(paths: readonly string[], name: string): string {
    const shown = paths.slice(0, LISTED_CHOICES);
    const importPaths = shown.map((path) => {
      const { program, file } = loadFile(this.snapshot, path);
      return program.packageOf(file).importPath;
    });
    const choices = shown.map((path, at) => {
      const importPath = importPaths[at];
      const isUnique =
        importPath !== UNNAMED_PACKAGE && importPaths.filter((each) => each === importPath).length === 1;
      return `${isUnique && !isTestFile(path) ? importPath : displayPath(path)}.${name}`;
    });
    return (
      choices.join(', ') + (paths.length > shown.length ? `, and ${paths.length - shown.length} more` : '')
    );
  }
}

/** Nearness is the number of characters to add and remove, whatever their case. */
function nearestText(wanted: string, names: readonly string[]): string {
  const distance = (name: string): number =>
    diffChars(wanted, name, { ignoreCase: true }).reduce(
      (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
      0,
    ) /
    (wanted.length + name.length);
  const ranked = [...new Set(names)].sort().map((name) => ({ name, distance: distance(name) }));
  const nearest = ranked.sort((a, b) => a.distance - b.distance).slice(0, SUGGESTIONS);
  return nearest.length > 0 ? `; the nearest names are ${nearest.map(({ name }) => name).join(', ')}` : '';
}
