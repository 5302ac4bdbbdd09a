import type { PlatformPath } from 'node:path';
import { remember } from '../../base/collections';
import type { FileStatus, FileSystem, FolderEntry } from '../../base/file-system';

export type OverlayEntry =
  | { readonly kind: 'file'; readonly bytes: Buffer; readonly stamp: string }
  | { readonly kind: 'link'; readonly target: string }
  | { readonly kind: 'absent' };

/** As many links in a row as Linux follows. */
const MOST_LINKS = 40;

/** The disk, with some files replaced, added or taken away. All others keep their stamps, and so their parsed trees. */
export class OverlayFileSystem implements FileSystem {
  readonly paths: PlatformPath;
  /** For each folder with an entry somewhere below it, how the overlay changes its list. */
  private readonly children: Map<string, Map<string, FolderEntry['kind'] | 'absent'>> = new Map();
  private readonly realPaths: Map<string, string | null> = new Map();

  /** `entries` are keyed by real path. `stamp` tells this overlay's folders from those of any other. */
  constructor(
    private readonly disk: FileSystem,
    private readonly entries: ReadonlyMap<string, OverlayEntry>,
    private readonly stamp: string,
  ) {
    this.paths = disk.paths;
    for (const [path, { kind }] of entries) {
      const parent = this.addChild(path, kind);
      for (let folder = parent; kind !== 'absent' && folder !== this.paths.dirname(folder); ) {
        folder = this.addChild(folder, 'folder');
      }
    }
  }

  status(path: string): FileStatus | undefined {
    const real = this.realPath(path);
    if (real === undefined) return undefined;
    const entry = this.entries.get(real);
    if (entry?.kind === 'file') return { kind: 'file', stamp: entry.stamp };
    const status = this.disk.status(real);
    return this.children.has(real) ? { kind: 'folder', stamp: `${this.stamp} ${status?.stamp}` } : status;
  }

  list(folder: string): readonly FolderEntry[] {
    const real = this.realPath(folder);
    if (real === undefined) return [];
    const changes = this.children.get(real);
    if (!changes) return this.disk.list(real);
    return [
      ...this.disk.list(real).filter(({ name }) => !changes.has(name)),
      ...[...changes].flatMap(([name, kind]) => (kind === 'absent' ? [] : [{ name, kind }])),
    ];
  }

  read(path: string): Buffer {
    const real = this.realPath(path);
    if (real === undefined) throw new Error('the revision has no such file');
    const entry = this.entries.get(real);
    return entry?.kind === 'file' ? entry.bytes : this.disk.read(real);
  }

  realPath(path: string, links = 0): string | undefined {
    return remember(this.realPaths, path, () => this.resolve(path, links) ?? null) ?? undefined;
  }

  /** A name at a time, since a link of the disk may lead into the overlay, and the other way round. */
  private resolve(path: string, links: number): string | undefined {
    const { paths } = this;
    if (paths.dirname(path) === path) return this.disk.realPath(path);
    const parent = this.realPath(paths.dirname(path), links);
    if (parent === undefined || links > MOST_LINKS) return undefined;
    const child = paths.join(parent, paths.basename(path));
    const entry = this.entries.get(child);
    if (entry?.kind === 'link') return this.realPath(paths.resolve(parent, entry.target), links + 1);
    if (entry?.kind === 'file' || this.children.has(child)) return child;
    const real = entry ? undefined : this.disk.realPath(child);
    return real === undefined || real === child ? real : this.realPath(real, links + 1);
  }

  /** Gives the parent. */
  private addChild(path: string, kind: FolderEntry['kind'] | 'absent'): string {
    const parent = this.paths.dirname(path);
    const siblings = remember(this.children, parent, () => new Map());
    // A path that is a file on the disk may be a folder here.
    if (siblings.get(this.paths.basename(path)) !== 'folder') siblings.set(this.paths.basename(path), kind);
    return parent;
  }
}
