import { remember } from '../../base/collections';
import type { FileSystem, FolderEntry } from '../../base/file-system';
import { SourceFile } from '../../syntax/source-file';
import { isUnresolved, type UnresolvedReason } from '../program';
import type { OpenBuffer } from './buffers';
import { type FolderRecord, IMMUTABLE } from './file-cache';
import type { FileView } from './file-view';
import { NameTable } from './name-table';
import { childPath, identityOf } from './paths';

/** The Go files among a folder's entries, in the order of their names. */
export function goFilesAmong(
  fileSystem: FileSystem,
  folder: string,
  entries: readonly FolderEntry[],
): FolderEntry[] {
  const leadsToFile = (name: string): boolean =>
    fileSystem.status(childPath(fileSystem.paths, folder, name))?.kind === 'file';
  return entries
    .filter(
      ({ name, kind }) => name.endsWith('.go') && (kind === 'file' || (kind === 'link' && leadsToFile(name))),
    )
    .sort((first, second) => (first.name < second.name ? -1 : 1));
}

export interface FileSelection {
  readonly table: NameTable;
  readonly unresolved: UnresolvedReason | undefined;
}

/** The Go files of one folder, as one snapshot sees them. */
export class Folder {
  readonly identity: string;
  private readonly record: FolderRecord;
  private readonly diskFiles: FolderRecord['goFiles'];
  private readonly buffers: ReadonlyMap<string, OpenBuffer>;
  private readonly sources: Map<string, SourceFile | UnresolvedReason> = new Map();
  private sortedNames: readonly string[] | undefined;

  constructor(
    private readonly view: FileView,
    readonly path: string,
    readonly immutable: boolean,
  ) {
    this.record = view.cache.folders.get(path) ?? {
      stamp: undefined,
      identity: path,
      goFiles: new Map(),
      size: 0,
      sources: new Map(),
      tables: new Map(),
      packageNames: new Map(),
    };
    if (path !== '' && !(immutable && this.record.stamp === IMMUTABLE)) this.revalidateListing();
    this.identity = this.record.identity;
    this.diskFiles = this.record.goFiles;
    this.buffers = new Map(view.buffers.inFolder(this.identity).map((buffer) => [buffer.name, buffer]));
  }

  get hasGoFiles(): boolean {
    return this.diskFiles.size > 0 || this.names.length > 0;
  }

  get names(): readonly string[] {
    if (!this.sortedNames) {
      const saved = [...this.diskFiles.keys()];
      const unsaved = [...this.buffers.keys()].filter(
        (name) => name.endsWith('.go') && !this.diskFiles.has(name),
      );
      this.sortedNames = unsaved.length > 0 ? [...saved, ...unsaved].sort() : saved;
    }
    return this.sortedNames;
  }

  source(name: string): SourceFile | UnresolvedReason {
    return remember(this.sources, name, () => this.revalidateSource(name));
  }

  /** Remembers a package's name across snapshots where the folder cannot change. */
  packageName(variant: string, find: () => string | undefined): string | undefined {
    if (!this.isFrozen) return find();
    const name = this.record.packageNames.get(variant) ?? find();
    if (name !== undefined) this.record.packageNames.set(variant, name);
    return name;
  }

  /** The table of the files that `choose` gives, which is the earlier one while they are the same. */
  select(variant: string, choose: () => readonly (SourceFile | UnresolvedReason)[]): FileSelection {
    const key = this.isFrozen ? `${IMMUTABLE} ${variant}` : variant;
    const known = this.record.tables.get(key);
    if (known && this.isFrozen) return { table: known, unresolved: undefined };
    const chosen = choose();
    const unresolved = chosen.find(isUnresolved);
    const files = chosen.filter((file): file is SourceFile => !isUnresolved(file));
    const isSame =
      known?.files.length === files.length && known.files.every((file, at) => file === files[at]);
    const table = known && isSame ? known : new NameTable(files);
    if (!(unresolved && this.isFrozen)) this.record.tables.set(key, table);
    return { table, unresolved };
  }

  private get isFrozen(): boolean {
    return this.immutable && this.buffers.size === 0;
  }

  private revalidateListing(): void {
    const { view, record, path } = this;
    const stamp = view.isFolder(path) ? view.status(path)?.stamp : undefined;
    if (stamp !== undefined && stamp === record.stamp) return;
    record.stamp = stamp !== undefined && this.immutable ? IMMUTABLE : stamp;
    record.identity = identityOf(view.fileSystem, path);
    const entries = stamp === undefined ? [] : view.fileSystem.list(path);
    record.goFiles = new Map(
      goFilesAmong(view.fileSystem, path, entries).map(({ name, kind }) => [name, kind]),
    );
    view.cache.keep(path, record);
  }

  private revalidateSource(name: string): SourceFile | UnresolvedReason {
    const { view, record } = this;
    const path = view.child(this.path, name);
    const known = record.sources.get(name);
    const buffer = this.buffers.get(name) ?? this.bufferBehindLink(name, path);
    if (!buffer && this.immutable && known?.stamp === IMMUTABLE) return known.file;
    const isTrusted = this.immutable && this.diskFiles.has(name);
    const stamp = buffer?.stamp ?? (isTrusted ? IMMUTABLE : this.diskStamp(path));
    if (typeof stamp !== 'string') return stamp;
    if (known?.stamp === stamp) return known.file;

    const source = stamp === IMMUTABLE ? view.cache.sourceFor(view.fileSystem, this.path, path) : undefined;
    const text = buffer?.text ?? view.readDisk(path);
    if (typeof text !== 'string') return text;
    const isSame = known && known.stamp !== IMMUTABLE && known.file.text === text;
    const file = isSame ? known.file : new SourceFile(path, text, source);
    if (file !== known?.file) {
      this.forget(name);
      record.size += text.length;
    }
    record.sources.set(name, { stamp, file });
    this.forgetVanished();
    view.cache.keep(this.path, record);
    return file;
  }

  private diskStamp(path: string): string | UnresolvedReason {
    const status = this.path === '' ? undefined : this.view.status(path);
    if (status?.kind === 'file') return status.stamp;
    return { missing: status ? `${path} is a folder, not a Go file` : `${path} does not exist` };
  }

  private bufferBehindLink(name: string, path: string): OpenBuffer | undefined {
    if (this.diskFiles.get(name) !== 'link') return undefined;
    return this.view.bufferAt(this.view.fileSystem.realPath(path) ?? path);
  }

  /** Deleted files and closed buffers would otherwise pile up in a folder that stays in use. */
  private forgetVanished(): void {
    if (this.record.sources.size <= this.diskFiles.size + this.buffers.size) return;
    const present = new Set([...this.names, ...this.buffers.keys()]);
    for (const name of this.record.sources.keys()) if (!present.has(name)) this.forget(name);
  }

  private forget(name: string): void {
    const { sources, tables } = this.record;
    const file = sources.get(name)?.file;
    if (!file) return;
    sources.delete(name);
    this.record.size -= file.length;
    for (const [variant, table] of tables) if (table.files.includes(file)) tables.delete(variant);
  }
}
