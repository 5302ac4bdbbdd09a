// Which release of a dependency a package comes from.

import type { Analysis } from '../../analysis/analysis';
import type { ModuleVersion } from '../../workspace/files/module-file';
import type { Package } from '../../workspace/program';
import type { Revisions } from '../revisions';

/** Such as `example.com/lib v1.1.2 to v1.2.0`. Nothing where both come from one release, or from the user's folders. */
export function versionChangeText(
  { before, after }: Revisions,
  old: Package,
  now: Package,
): string | undefined {
  const [from, to] = [releaseOfPackage(before, old), releaseOfPackage(after, now)];
  if (from?.path === to?.path && from?.version === to?.version) return undefined;
  const text = (release: ModuleVersion | undefined, { directory }: Package): string =>
    release ? `${release.path} ${release.version}` : directory;
  return `${text(from, old)} to ${to && to.path === from?.path ? to.version : text(to, now)}`;
}

function releaseOfPackage(
  { snapshot }: Analysis,
  { origin, directory, importPath }: Package,
): ModuleVersion | undefined {
  const folder = directory.replaceAll('\\', '/');
  if (origin === 'moduleCache') {
    const [, version = '', rest = ''] = /@([^/@]+)([^@]*)$/.exec(folder) ?? [];
    const path = importPath.slice(0, importPath.length - rest.length);
    // The cache writes a capital as `!` and its small letter.
    return { path, version: version.replace(/!([a-z])/g, (_, letter: string) => letter.toUpperCase()) };
  }
  const list = origin === 'vendor' && snapshot.readText(`${folder.slice(0, -importPath.length)}modules.txt`);
  return typeof list === 'string' ? vendoredRelease(list, importPath) : undefined;
}

/** A module's line is `# path version`, with `=> path version` behind it where it is replaced. */
function vendoredRelease(list: string, importPath: string): ModuleVersion | undefined {
  const lines = list.split(/\r?\n/);
  const heading = lines
    .slice(0, Math.max(0, lines.indexOf(importPath)))
    .findLast((line) => line.startsWith('# '));
  const [, path, ...rest] = heading?.split(' ') ?? [];
  const version = rest.at(-1);
  return path && version ? { path, version } : undefined;
}
