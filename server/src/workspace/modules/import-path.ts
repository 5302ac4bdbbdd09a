/** The import path that the go command gives a package outside any module. */
export const UNNAMED_PACKAGE = 'command-line-arguments';

export function joinImportPath(prefix: string, rest: string): string {
  return prefix && rest ? `${prefix}/${rest}` : prefix + rest;
}

/** What follows `prefix` in `path`, where it ends at a whole element. */
export function importPathBelow(prefix: string, path: string): string | undefined {
  if (prefix === '') return path;
  if (path === prefix) return '';
  return path.startsWith(`${prefix}/`) ? path.slice(prefix.length + 1) : undefined;
}

/** The path itself, then each shorter prefix. */
export function prefixesOf(path: string): string[] {
  const prefixes = [path];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
    prefixes.push(path.slice(0, end));
  }
  return prefixes;
}

/** Such a path stays inside any folder that it is joined to. */
export function isCleanImportPath(path: string): boolean {
  return !/(^|\/)\.{0,2}(\/|$)|[\\:\s\0]/.test(path);
}

export function isRelativeImport(path: string): boolean {
  return /^\.\.?(\/|$)/.test(path);
}

/** Only the standard library and local modules may lack a dot in their first element. */
export function mayBeStandard(path: string): boolean {
  return !/^[^/]*\./.test(path);
}

/** What an importer writes for a package whose own path leads through a vendor folder. */
export function withoutVendorPrefix(path: string): string {
  return path.replace(/^(.*\/)?vendor\//, '');
}

/** Go lets only the tree around an `internal` folder import from it. Nothing where there is no such folder. */
export function internalParent(path: string): string | undefined {
  const match = /^(?:(.*)\/)?internal(\/|$)/.exec(path);
  return match ? (match[1] ?? '') : undefined;
}
