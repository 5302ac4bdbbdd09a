import { type PlatformPath, posix } from 'node:path';
import type { FileStatus, FileSystem, FolderEntry } from '../../src/base/file-system';

type Node = { name: string; stamp: number } & (
  | { kind: 'file'; bytes: Buffer }
  | { kind: 'folder'; children: Map<string, Node> }
  | { kind: 'link'; target: string }
);
type FolderNode = Node & { kind: 'folder' };

const MOST_LINKS = 40;

/** With Windows paths it ignores case, as Windows does. */
export class MemoryFileSystem implements FileSystem {
  /** Every path that was read, in order. */
  readonly reads: string[] = [];
  private clock = 0;
  private readonly top: FolderNode = { kind: 'folder', name: '', stamp: 0, children: new Map() };

  constructor(
    files: Record<string, string | Buffer>,
    readonly paths: PlatformPath = posix,
  ) {
    for (const [path, contents] of Object.entries(files)) this.write(path, contents);
  }

  write(path: string, contents: string | Buffer): void {
    const name = this.paths.basename(path);
    this.place(path, { kind: 'file', name, stamp: ++this.clock, bytes: Buffer.from(contents) });
  }

  link(path: string, target: string): void {
    this.place(path, { kind: 'link', name: this.paths.basename(path), stamp: ++this.clock, target });
  }

  /** Removes a file, or a folder with all that it holds. */
  remove(path: string): void {
    const parent = this.find(this.paths.dirname(path))?.node;
    if (parent?.kind !== 'folder') return;
    parent.children.delete(this.key(this.paths.basename(path)));
    parent.stamp = ++this.clock;
  }

  status(path: string): FileStatus | undefined {
    const node = this.find(path)?.node;
    return node && node.kind !== 'link' ? { kind: node.kind, stamp: String(node.stamp) } : undefined;
  }

  list(folder: string): FolderEntry[] {
    const node = this.find(folder)?.node;
    return node?.kind === 'folder'
      ? [...node.children.values()].map(({ name, kind }) => ({ name, kind }))
      : [];
  }

  read(path: string): Buffer {
    const node = this.find(path)?.node;
    if (node?.kind !== 'file') throw new Error(`ENOENT: no such file, open '${path}'`);
    this.reads.push(path);
    return node.bytes;
  }

  realPath(path: string): string | undefined {
    return this.find(path)?.realPath;
  }

  private key(name: string): string {
    return this.paths === posix ? name : name.toLowerCase();
  }

  private steps(path: string): string[] {
    const { root } = this.paths.parse(this.paths.normalize(path));
    return [root, ...this.paths.normalize(path).slice(root.length).split(this.paths.sep).filter(Boolean)];
  }

  private place(path: string, node: Node): void {
    let folder = this.top;
    for (const name of this.steps(this.paths.dirname(path))) {
      let child = folder.children.get(this.key(name));
      if (child?.kind !== 'folder') {
        child = { kind: 'folder', name, stamp: ++this.clock, children: new Map() };
        folder.children.set(this.key(name), child);
        folder.stamp = ++this.clock;
      }
      folder = child;
    }
    if (!folder.children.has(this.key(node.name))) folder.stamp = ++this.clock;
    folder.children.set(this.key(node.name), node);
  }

  private find(path: string, links = 0): { node: Node; realPath: string } | undefined {
    let node: Node = this.top;
    let realPath = '';
    const steps = this.steps(path);
    for (const [index, name] of steps.entries()) {
      const child: Node | undefined = node.kind === 'folder' ? node.children.get(this.key(name)) : undefined;
      if (!child || links > MOST_LINKS) return undefined;
      if (child.kind === 'link') {
        return this.find(this.paths.resolve(realPath, child.target, ...steps.slice(index + 1)), links + 1);
      }
      node = child;
      realPath = this.paths.join(realPath, child.name);
    }
    return { node, realPath };
  }
}
