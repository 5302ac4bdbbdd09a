import type { PlatformPath } from 'node:path';

export interface FileStatus {
  readonly kind: 'file' | 'folder';
  /** Changes whenever the file's contents or the folder's entries may have. */
  readonly stamp: string;
  /** In bytes. */
  readonly size?: number;
  /** When it last changed, in milliseconds since the epoch, rounded up to the clock's tick. */
  readonly changedAt?: number;
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'link';
}

/** Synchronous, because a request reads a few small files in the middle of inferring a type. */
export interface FileSystem {
  /** The flavour of its paths, POSIX or Windows. */
  readonly paths: PlatformPath;
  /** Follows symbolic links. Gives nothing for what is missing, or is neither a file nor a folder. */
  status(path: string): FileStatus | undefined;
  /** Empty where the folder cannot be read. */
  list(folder: string): readonly FolderEntry[];
  /** Throws where the file cannot be read. The bytes may be overwritten by the next read. */
  read(path: string): Buffer;
  /** The path with every symbolic link resolved, if it exists. */
  realPath(path: string): string | undefined;
}
