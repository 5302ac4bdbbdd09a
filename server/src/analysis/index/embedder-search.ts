// Who embeds a type: the index names the files, and the checker confirms each mention in them.

import { dirname } from 'node:path';
import type { Pacer } from '../../base/cancellation';
import { remember } from '../../base/collections';
import { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';
import {
  isUnresolved,
  type LoadedFile,
  type Program,
  type UnresolvedReason,
  unresolvedText,
} from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import type { Workspace } from '../../workspace/workspace';
import { confirmedMentions } from './confirmed-mentions';
import type { EmbeddingIndex } from './embedding-index';
import { type Embedder, type Target, type TypeUse, useAt } from './type-uses';

export interface Embedders {
  readonly embedders: readonly Embedder[];
  /** What may have cost the list an embedder, one clause each. */
  readonly missing: readonly string[];
}

/** One request about embedders. It counts the files that the asking build takes, tests included. */
export class EmbedderSearch {
  private readonly uses: Map<string, readonly (TypeUse | UnresolvedReason)[]> = new Map();
  private folder: { path: string; snapshot: Snapshot; checkers: Map<Program, Checker> } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly index: EmbeddingIndex,
    private readonly request: LoadedFile,
    private readonly pacer: Pacer,
  ) {}

  /** The types that embed the target directly, also by way of an alias, in the order of their places. */
  async embeddersOf(target: Target): Promise<Embedders> {
    const found = new Map<string, Embedder>();
    const missing = new Set(this.index.unreadable.values());
    const usesOf = async (name: Target): Promise<TypeUse[]> => {
      const uses = await this.usesOf(name);
      for (const use of uses) if (isUnresolved(use)) missing.add(unresolvedText(use));
      return uses.filter((use): use is TypeUse => !isUnresolved(use));
    };
    const names = new Map([[target.id, target]]);
    for (const name of names.values()) {
      for (const use of await usesOf(name)) {
        if (use.kind === 'alias') names.set(use.alias.id, use.alias);
        if (use.kind === 'embedded' && !found.has(use.by.id)) found.set(use.by.id, use.by);
      }
    }
    // After `type U T`, U has the very fields of T, and so embeds all that T does.
    for (const embedder of found.values()) {
      const spellings = new Map(embedder.target ? [[embedder.id, embedder.target]] : []);
      for (const name of spellings.values()) {
        for (const use of await usesOf(name)) {
          if (use.kind === 'alias') spellings.set(use.alias.id, use.alias);
          if (use.kind !== 'defined' || found.has(use.by.id)) continue;
          found.set(use.by.id, { ...use.by, written: embedder.written, definedBy: embedder.name });
        }
      }
    }
    const embedders = [...found.values()].sort(
      ({ place: a }, { place: b }) =>
        Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path) || a.start - b.start,
    );
    return { embedders, missing: [...missing] };
  }

  private async usesOf(target: Target): Promise<readonly (TypeUse | UnresolvedReason)[]> {
    const known = this.uses.get(target.id);
    if (known) return known;
    const uses: (TypeUse | UnresolvedReason)[] = [];
    for (const path of this.candidates(target)) {
      await this.pacer.yield();
      const loaded = this.load(path);
      if (loaded && isUnresolved(loaded)) uses.push(loaded);
      if (!loaded || isUnresolved(loaded)) continue;
      const { checker, file } = loaded;
      const confirm = (offset: number): TypeUse | UnresolvedReason | undefined =>
        useAt(checker, file, offset, target);
      for (const use of await confirmedMentions(file, target.name, this.pacer, confirm)) uses.push(use);
    }
    this.uses.set(target.id, uses);
    return uses;
  }

  /** The user's own package counts also where it lies outside the workspace's folders. */
  private candidates({ name, packageName }: Target): string[] {
    const { index, request } = this;
    const own = request.program.packageOf(request.file);
    const isUnindexed = own.origin === 'workspace' && !index.has(request.file.path);
    const unindexed = isUnindexed ? own.files.map(({ path }) => path) : [];
    return [...new Set([...index.filesMentioning(name, packageName), ...unindexed])].sort();
  }

  /** A snapshot keeps all that it has read, so each folder gets its own. */
  private load(path: string): { checker: Checker; file: SourceFile } | UnresolvedReason | undefined {
    if (this.folder?.path !== dirname(path)) {
      this.folder = { path: dirname(path), snapshot: this.workspace.snapshot(), checkers: new Map() };
    }
    const { snapshot, checkers } = this.folder;
    const loaded = snapshot.load(path);
    if (isUnresolved(loaded)) return snapshot.stampOf(path) === undefined ? undefined : loaded;
    const { file, program } = loaded;
    const isCounted = path === this.request.file.path || this.request.program.takes(file);
    return isCounted ? { file, checker: remember(checkers, program, () => new Checker(program)) } : undefined;
  }
}
