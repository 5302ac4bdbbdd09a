// Most of a dependency's text is bodies and comments that no request reads. Once a file is skimmed, its text can go.

import { LRUCache } from 'lru-cache';
import { Cancelled } from '../../base/cancellation';
import { decodeSource } from '../../base/encoding';
import type { FileSystem } from '../../base/file-system';
import type { SourceFile, TextSource } from '../../syntax/source-file';

/** Keeps the latest texts of skimmed files that should never change, and reads the others again on demand. */
export class TextCache {
  private readonly held: LRUCache<SourceFile, true>;

  /** The budget is in characters. */
  constructor(budget: number) {
    this.held = new LRUCache({
      maxSize: budget,
      sizeCalculation: (_: true, file: SourceFile): number => file.length + 1,
      dispose: (_: true, file: SourceFile): void => file.forgetText(),
    });
  }

  /** Call it before the first read. Where the file has changed after all, the request is cancelled. */
  sourceFor(fileSystem: FileSystem, path: string, onChanged: () => void): TextSource {
    const stamp = fileSystem.status(path)?.stamp;
    return {
      mayForget: (file: SourceFile): void => void this.held.set(file, true),
      readAgain(): string {
        try {
          const bytes = fileSystem.read(path);
          if (fileSystem.status(path)?.stamp === stamp) return decodeSource(bytes);
        } catch {
          // It is gone, which is a change too.
        }
        onChanged();
        throw new Cancelled();
      },
    };
  }
}
