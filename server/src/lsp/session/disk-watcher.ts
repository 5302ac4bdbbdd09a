// A request looks at the disk anew. Diagnostics come unasked, so something must notice the change.

import { type FSWatcher, watch } from 'node:fs';
import { basename } from 'node:path';
import type { Session } from './session';

/** Go's files, and names without an extension, which may be folders. */
const RELEVANT = /\.go$|^go\.(mod|sum|work)$|^modules\.txt$|^[^.]*$/;

/** Watches the folders on which the open documents' diagnostics rest, where the client does not. */
export class DiskWatcher {
  private readonly needs: Map<string, readonly string[]> = new Map();
  private readonly watchers: Map<string, FSWatcher> = new Map();

  constructor(private readonly session: Session) {
    session.onChange((change) => {
      if (change.kind === 'close') this.follow(change.uri, []);
    });
  }

  follow(uri: string, folders: readonly string[]): void {
    const { session, needs, watchers } = this;
    if (session.documents.versionOf(uri) === undefined) needs.delete(uri);
    else
      needs.set(
        uri,
        folders.filter((folder) => !(session.client.watchesFiles && session.isInFolders(folder))),
      );
    const needed = new Set([...needs.values()].flat());
    for (const folder of watchers.keys()) if (!needed.has(folder)) this.stop(folder);
    for (const folder of needed) if (!watchers.has(folder)) this.start(folder);
  }

  private start(folder: string): void {
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => this.notice(folder, name));
      this.watchers.set(
        folder,
        watcher.on('error', () => this.stop(folder)),
      );
    } catch {
      // The folder is gone, or the system has no watch left. The next edit still shows the change.
    }
  }

  private notice(folder: string, name: string | null): void {
    // A watch does not outlive its folder, and a branch switch may remove that and make it again.
    const isOfFolder = name === basename(folder);
    if (isOfFolder) this.stop(folder);
    if (isOfFolder || name === null || RELEVANT.test(name)) this.session.changed({ kind: 'surroundings' });
  }

  private stop(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
