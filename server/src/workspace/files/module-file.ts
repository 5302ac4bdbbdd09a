import { compareVersions, validate } from 'compare-versions';

export interface ModuleVersion {
  readonly path: string;
  readonly version: string;
}

/** A folder, relative to the file that names it, has no version. */
export interface Replacement {
  readonly path: string;
  readonly version: string | undefined;
}

/** A go.mod or a go.work: they share their syntax. */
export interface ModuleFile {
  module: string | undefined;
  go: string | undefined;
  toolchain: string | undefined;
  readonly requires: Map<string, string>;
  /** By `versionKey`, or by the path alone where all versions are replaced. */
  readonly replaces: Map<string, Replacement>;
  /** By `versionKey`. */
  readonly excludes: Set<string>;
  readonly ignores: string[];
  readonly uses: string[];
}

export function versionKey({ path, version }: ModuleVersion): string {
  return `${path}@${version}`;
}

/** Keeps the higher of the known version and this one. */
export function raiseVersion(versions: Map<string, string>, { path, version }: ModuleVersion): void {
  const known = versions.get(path);
  if (known === undefined || (known !== version && compareVersions(version, known) > 0))
    versions.set(path, version);
}

const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|=>|(?:(?!\/\/|=>)[^\s()"`])+/g;

function unquote(token: string): string {
  if (token.startsWith('`')) return token.slice(1, -1);
  return token.startsWith('"') ? token.slice(1, -1).replace(/\\(.)/g, '$1') : token;
}

function addDirective(file: ModuleFile, verb: string | undefined, words: readonly string[]): void {
  const [first, second] = words;
  if (first === undefined) return;
  if (verb === 'module' || verb === 'go' || verb === 'toolchain') file[verb] = first;
  else if (verb === 'use') file.uses.push(first);
  else if (verb === 'ignore') file.ignores.push(first);
  else if (second === undefined) return;
  else if (verb === 'exclude') file.excludes.add(versionKey({ path: first, version: second }));
  else if (verb === 'require' && validate(second))
    raiseVersion(file.requires, { path: first, version: second });
  else if (verb === 'replace' && words.includes('=>')) {
    const [path, version] = words.slice(words.indexOf('=>') + 1);
    const replaced = second === '=>' ? first : versionKey({ path: first, version: second });
    if (path !== undefined) file.replaces.set(replaced, { path, version });
  }
}

/** Passes over what it does not understand, since the file may be half typed or from a later Go. */
export function parseModuleFile(text: string): ModuleFile {
  const file: ModuleFile = {
    module: undefined,
    go: undefined,
    toolchain: undefined,
    requires: new Map(),
    replaces: new Map(),
    excludes: new Set(),
    ignores: [],
    uses: [],
  };
  let blockVerb: string | undefined;
  for (const line of text.split('\n')) {
    const tokens = (line.match(TOKEN) ?? []).filter((token) => !token.startsWith('//'));
    if (tokens[1] === '(') blockVerb = tokens.includes(')') ? undefined : tokens[0];
    else if (tokens[0] === ')') blockVerb = undefined;
    else addDirective(file, blockVerb ?? tokens[0], tokens.slice(blockVerb ? 0 : 1).map(unquote));
  }
  return file;
}
