// A request looks at the disk anew. Diagnostics come unasked, so something must notice a change.

import { type FSWatcher, watch } from 'node:fs';
import { basename, join } from 'node:path';
import { pathOf } from '../session/documents';
import type { Session } from '../session/session';

/** Go's files, ours, and names without an extension, which may be folders. */
const RELEVANT = /\.go$|^go\.(mod|sum|work)$|^modules\.txt$|^\.embedsight\.json$|^[^.]*$/;
/** Half of the watches that Linux once gave each user, so that other programs have some left. */
const MOST_WATCHES = 4096;

/** Watches the folders on which diagnostics rest. Clients that offer to watch may report only their own writes. */
export class DiskWatcher {
  private readonly ofDocuments: Map<string, readonly string[]> = new Map();
  private ofWorkspace: readonly string[] = [];
  private readonly watchers: Map<string, FSWatcher> = new Map();

  constructor(private readonly session: Session) {
    session.onChange((change) => {
      if (change.kind === 'close') this.followDocument(change.uri, []);
    });
  }

  followDocument(uri: string, folders: readonly string[]): void {
    if (this.session.documents.isOpen(pathOf(uri))) this.ofDocuments.set(uri, folders);
    else this.ofDocuments.delete(uri);
    this.update();
  }

  followWorkspace(folders: readonly string[]): void {
    this.ofWorkspace = folders;
    this.update();
  }

  private update(): void {
    const { session, watchers } = this;
    const isLeftToClient = (folder: string): boolean =>
      session.client.extension && session.client.watchesFiles && session.isInFolders(folder);
    const wanted = new Set([...this.ofDocuments.values(), this.ofWorkspace].flat());
    const needed = new Set([...wanted].filter((folder) => !isLeftToClient(folder)).slice(0, MOST_WATCHES));
    for (const folder of watchers.keys()) if (!needed.has(folder)) this.stop(folder);
    for (const folder of needed) if (!watchers.has(folder)) this.start(folder);
  }

  private start(folder: string): void {
    try {
      const watcher = watch(folder, { persistent: false }, (event, name) => this.notice(folder, event, name));
      this.watchers.set(
        folder,
        watcher.on('error', () => this.stop(folder)),
      );
    } catch {
      // The folder is gone, or the system has no watch left. The next edit still shows the change.
    }
  }

  private notice(folder: string, event: string, name: string | null): void {
    // A watch does not outlive its folder, and a branch switch may remove that and make it again.
    const isOfFolder = name === basename(folder);
    if (isOfFolder) this.stop(folder);
    // Writes to a log or a binary without an extension must not keep the server busy.
    const isRelevant = name === null || (RELEVANT.test(name) && (event === 'rename' || name.includes('.')));
    if (isOfFolder || isRelevant)
      this.session.changed({ kind: 'surroundings', paths: name ? [join(folder, name)] : [] });
  }

  private stop(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
