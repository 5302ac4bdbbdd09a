import { append } from '../../base/collections';

export interface OpenBuffer {
  /** As the user spelled it. */
  readonly directory: string;
  readonly folderIdentity: string;
  readonly name: string;
  readonly text: string;
  readonly stamp: string;
}

/** One revision of the open buffers. It never changes, so a snapshot need not copy it. */
export class Buffers {
  private byFolder: Map<string, OpenBuffer[]> | undefined;
  private names: Set<string> | undefined;

  constructor(readonly byPath: ReadonlyMap<string, OpenBuffer> = new Map()) {}

  /** Takes many at once, as a change may have thousands of files. */
  with(buffers: Iterable<readonly [path: string, buffer: OpenBuffer]>): Buffers {
    const copy = new Map(this.byPath);
    for (const [path, buffer] of buffers) {
      // The latest edit goes last, and so wins where one file is open under two spellings.
      copy.delete(path);
      copy.set(path, buffer);
    }
    return new Buffers(copy);
  }

  without(path: string): Buffers {
    const copy = new Map(this.byPath);
    copy.delete(path);
    return new Buffers(copy);
  }

  inFolder(folderIdentity: string): readonly OpenBuffer[] {
    if (!this.byFolder) {
      this.byFolder = new Map();
      for (const buffer of this.byPath.values()) append(this.byFolder, buffer.folderIdentity, buffer);
    }
    return this.byFolder.get(folderIdentity) ?? [];
  }

  /** Whether any folder has a buffer of this name. */
  hasName(name: string): boolean {
    this.names ??= new Set(Array.from(this.byPath.values(), (buffer) => buffer.name));
    return this.names.has(name);
  }
}
