import type { PlatformPath } from 'node:path';
import { remember } from '../../base/collections';
import { decodeSource, isUtf16 } from '../../base/encoding';
import type { FileStatus, FileSystem } from '../../base/file-system';
import type { UnresolvedReason } from '../program';
import type { Buffers, OpenBuffer } from './buffers';
import { type FileCache, IMMUTABLE } from './file-cache';
import { Folder } from './folder';
import { inputOf } from './inputs';
import { ancestors, childPath, identityOf, pathBelow, splitPath } from './paths';

/** Open buffers over the disk, as one snapshot sees them: each path is looked at once. */
export class FileView {
  readonly paths: PlatformPath;
  /** All that was read so far, but for the bodies of functions. */
  readonly inputs: Set<string> = new Set();
  private readonly statuses: Map<string, FileStatus | null> = new Map();
  private readonly identities: Map<string, string> = new Map();
  private readonly folders: Map<string, Folder> = new Map();
  private readonly values: Map<string, unknown> = new Map();
  /** The folders of the small files that were parsed, and that may change. */
  private readonly parsedFrom: Set<string> = new Set();

  constructor(
    readonly fileSystem: FileSystem,
    readonly cache: FileCache,
    readonly buffers: Buffers,
  ) {
    this.paths = fileSystem.paths;
  }

  child(folder: string, relative: string): string {
    return childPath(this.paths, folder, relative);
  }

  status(path: string): FileStatus | undefined {
    const look = (): FileStatus | null => {
      const status = this.fileSystem.status(path);
      // A Go file belongs to the outline of its folder.
      if (!path.endsWith('.go')) this.inputs.add(inputOf('status', path, status?.kind ?? ''));
      return status ?? null;
    };
    return remember(this.statuses, path, look) ?? undefined;
  }

  isFolder(path: string): boolean {
    return this.status(path)?.kind === 'folder';
  }

  isFile(path: string): boolean {
    return this.status(path)?.kind === 'file';
  }

  /** Equal for all spellings of a folder. */
  identity(folder: string): string {
    return remember(this.identities, folder, () => {
      const record = this.cache.folders.peek(folder);
      if (record && (record.stamp === IMMUTABLE || record.stamp === this.status(folder)?.stamp)) {
        return record.identity;
      }
      return identityOf(this.fileSystem, folder);
    });
  }

  isSameFolder(first: string, second: string): boolean {
    return first === second || this.identity(first) === this.identity(second);
  }

  /** The relative path from `root` down to `folder`, with slashes, however the two are spelled. */
  below(root: string, folder: string): string | undefined {
    const spelled = pathBelow(this.paths, root, folder);
    if (spelled !== undefined) return spelled;
    if (pathBelow(this.paths, this.identity(root), this.identity(folder)) === undefined) return undefined;
    // An identity has lost the case of its letters, which an import path needs.
    const real = (path: string): string => this.fileSystem.realPath(path) ?? path;
    return pathBelow(this.paths, real(root), real(folder));
  }

  /** A folder that a go.mod or go.work names. Behind a symbolic link, `..` may mean either parent. */
  folderNamedIn(directory: string, path: string): string {
    const spelled = this.paths.resolve(directory, path);
    if (this.isFolder(spelled)) return spelled;
    const real = this.paths.resolve(this.fileSystem.realPath(directory) ?? directory, path);
    return this.isFolder(real) ? real : spelled;
  }

  /** The nearest folder, from `folder` upwards, that holds a file of this name. */
  findUpwards(folder: string, name: string): string | undefined {
    for (const ancestor of ancestors(this.paths, folder)) {
      const path = this.child(ancestor, name);
      if (this.isFile(path) || this.bufferAt(path)) return ancestor;
    }
    return undefined;
  }

  folder(path: string, immutable: boolean): Folder {
    return remember(this.folders, path, () => {
      this.inputs.add(inputOf(immutable ? 'frozen' : 'outline', path));
      return new Folder(this, path, immutable);
    });
  }

  /** The folders on disk that the answers so far came from, without those that never change. */
  changeableFolders(): string[] {
    const listed = [...this.folders.values()].filter(({ immutable }) => !immutable).map(({ path }) => path);
    return [...new Set([...listed, ...this.parsedFrom])].filter((path) => path !== '' && this.isFolder(path));
  }

  bufferAt(path: string): OpenBuffer | undefined {
    if (this.buffers.byPath.size === 0) return undefined;
    const { directory, name } = splitPath(this.paths, path);
    if (!this.buffers.hasName(name)) return undefined;
    return this.buffers.inFolder(this.identity(directory)).findLast((buffer) => buffer.name === name);
  }

  readDisk(path: string): string | UnresolvedReason {
    let bytes: Buffer;
    try {
      bytes = this.fileSystem.read(path);
    } catch (error) {
      return { missing: `${path} cannot be read (${error instanceof Error ? error.message : error})` };
    }
    if (isUtf16(bytes))
      return { missing: `${path} is in UTF-16, which Go refuses`, remedy: 'save it as UTF-8' };
    return decodeSource(bytes);
  }

  /** A small file such as go.mod, parsed again only when its text changes. A path has one parser. */
  parsed<Value>(path: string, parse: (text: string) => Value, immutable = false): Value | undefined {
    if (!this.values.has(path)) this.values.set(path, this.revalidate(path, parse, immutable));
    return this.values.get(path) as Value | undefined;
  }

  private revalidate(path: string, parse: (text: string) => unknown, immutable: boolean): unknown {
    this.inputs.add(inputOf('text', path));
    const known = this.cache.parsed.get(path);
    if (immutable && known?.stamp === IMMUTABLE) return known.value;
    const buffer = immutable ? undefined : this.bufferAt(path);
    if (!buffer && !this.isFile(path)) return undefined;
    if (!immutable) this.parsedFrom.add(this.paths.dirname(path));
    const stamp = buffer?.stamp ?? this.status(path)?.stamp ?? '';
    if (known?.stamp === stamp) return known.value;
    const text = buffer?.text ?? this.readDisk(path);
    if (typeof text !== 'string') return undefined;
    const value = known?.text === text ? known.value : parse(text);
    this.cache.parsed.set(path, { stamp: immutable ? IMMUTABLE : stamp, text, value });
    return value;
  }
}
