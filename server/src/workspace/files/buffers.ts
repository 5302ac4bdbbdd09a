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
  constructor(readonly byPath: ReadonlyMap<string, OpenBuffer> = new Map()) {}

  with(path: string, buffer: OpenBuffer): Buffers {
    // The latest edit goes last, and so wins where one file is open under two spellings.
    return new Buffers(this.copyWithout(path).set(path, buffer));
  }

  without(path: string): Buffers {
    return new Buffers(this.copyWithout(path));
  }

  inFolder(folderIdentity: string): OpenBuffer[] {
    return this.where((buffer) => buffer.folderIdentity === folderIdentity);
  }

  named(name: string): OpenBuffer[] {
    return this.where((buffer) => buffer.name === name);
  }

  private where(accepts: (buffer: OpenBuffer) => boolean): OpenBuffer[] {
    const found: OpenBuffer[] = [];
    for (const buffer of this.byPath.values()) if (accepts(buffer)) found.push(buffer);
    return found;
  }

  private copyWithout(path: string): Map<string, OpenBuffer> {
    const copy = new Map(this.byPath);
    copy.delete(path);
    return copy;
  }
}
