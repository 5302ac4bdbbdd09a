// Which type the Embedding view shows, and in which direction.

import {
  type CancellationToken,
  CancellationTokenSource,
  commands,
  Disposable,
  type TextDocumentChangeEvent,
  type TreeView,
  window,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { EncoderChoice } from '../../../shared/messages';
import {
  ENCODERS_REQUEST,
  type FoundType,
  TREE_REQUEST,
  type Tree,
  type TreeDirection,
  TYPE_AT_REQUEST,
  type TypeAnchor,
} from '../../../shared/messages';
import { CONTEXT, VIEW } from '../commands';
import { pickEncoder } from './encoder-picker';
import type { ViewItem } from './items';
import { DIMMING, RowsProvider } from './rows-provider';

/** A quicker answer replaces the old tree without a flicker. */
const BLANK_AFTER_MILLISECONDS = 300;

const TITLES: Readonly<Record<TreeDirection, string>> = {
  members: 'Members',
  embedders: 'Embedders',
  keys: 'Keys',
};

export class EmbeddingView {
  readonly tree: TreeView<ViewItem>;
  mermaid: string | undefined;
  private readonly provider: RowsProvider = new RowsProvider();
  private readonly disposable: Disposable;
  private type: FoundType | undefined;
  private askedFrom: string | undefined;
  /** The selector of the member that is still to be revealed. */
  private member: string | undefined;
  private direction: TreeDirection = 'members';
  private encoder: string | undefined;
  /** Whether the view still has the scroll position of another type. */
  private isNewTree = false;
  private shownId = '';
  private loading: CancellationTokenSource | undefined;
  private asked = 0;

  constructor(private readonly client: LanguageClient) {
    this.tree = window.createTreeView(VIEW, { treeDataProvider: this.provider, showCollapseAll: true });
    this.disposable = Disposable.from(
      this.tree,
      this.provider,
      window.registerFileDecorationProvider(DIMMING),
      this.tree.onDidChangeVisibility(() => this.revealMember()),
    );
    this.display(null);
  }

  /** Gives false, and keeps what is shown, where there is no type at the anchor. */
  async show(
    anchor: TypeAnchor,
    direction: TreeDirection = this.direction,
    member?: string,
  ): Promise<boolean> {
    const turn = ++this.asked;
    const found = await this.ask<FoundType>(TYPE_AT_REQUEST, anchor);
    if (!found || turn !== this.asked) return found !== null;
    const isShown = found.id === this.type?.id && direction === this.direction;
    this.type = found;
    this.askedFrom = anchor.uri;
    this.member = member ?? found.member;
    if (isShown) this.revealMember();
    else void this.turn(direction);
    return true;
  }

  turn(direction: TreeDirection): Promise<void> {
    this.direction = direction;
    return this.reload();
  }

  /** Lets the user pick a library, and shows the keys that it gives the type. */
  async showKeys(): Promise<void> {
    if (!this.type) return;
    const encoder = await pickEncoder(this.ask<EncoderChoice[]>(ENCODERS_REQUEST, this.type.anchor));
    if (encoder === undefined) return;
    this.encoder = encoder;
    await this.turn('keys');
  }

  async reload(): Promise<void> {
    const { type, direction, askedFrom, encoder } = this;
    void commands.executeCommand('setContext', CONTEXT.direction, direction);
    this.loading?.cancel();
    if (!type) return;
    const loading = new CancellationTokenSource();
    this.loading = loading;
    const { token } = loading;
    const blank = setTimeout(() => {
      if (token.isCancellationRequested || this.shownId === this.id) return;
      this.display(null, direction === 'embedders' ? 'Searching the workspace…' : 'Reading the type…');
    }, BLANK_AFTER_MILLISECONDS);
    const tree = await window.withProgress({ location: { viewId: VIEW } }, () =>
      this.ask<Tree>(TREE_REQUEST, { anchor: type.anchor, direction, askedFrom, encoder }, token),
    );
    clearTimeout(blank);
    loading.dispose();
    if (token.isCancellationRequested) return;
    if (!tree) this.type = undefined;
    this.display(tree);
  }

  /** Moves the anchor with the lines that are added or removed above it. */
  noteEdit({ document, contentChanges }: TextDocumentChangeEvent): void {
    const { type } = this;
    if (
      !type ||
      document.uri.toString() !== this.client.protocol2CodeConverter.asUri(type.anchor.uri).toString()
    )
      return;
    let { line, character } = type.anchor.position;
    for (const { range, text } of contentChanges) {
      if (range.end.line < line || (range.end.line === line && range.end.character === 0)) {
        line += text.split('\n').length - 1 - (range.end.line - range.start.line);
      }
    }
    this.type = { ...type, anchor: { ...type.anchor, position: { line, character } } };
  }

  dispose(): void {
    this.loading?.cancel();
    this.disposable.dispose();
  }

  private get id(): string {
    return `${this.direction} ${this.direction === 'keys' && this.encoder} ${this.type?.id}`;
  }

  /** With neither a tree nor a message, the view shows its welcome text. */
  private display(tree: Tree | null, message?: string): void {
    this.isNewTree ||= this.shownId !== this.id;
    this.shownId = tree ? this.id : '';
    this.mermaid = tree?.mermaid;
    this.tree.message = message;
    this.tree.description = this.type && TITLES[this.direction];
    this.provider.show(tree?.root, this.id);
    void commands.executeCommand('setContext', CONTEXT.hasTree, tree !== null);
    this.revealMember();
  }

  /** Revealing would open a closed view, and needs the tree, so it waits for both. */
  private revealMember(): void {
    if (!this.tree.visible || this.shownId !== this.id) return;
    const member = this.member === undefined ? undefined : this.provider.itemOf(this.member);
    const [root] = this.isNewTree ? this.provider.getChildren() : [];
    const item = member ?? root;
    this.member = undefined;
    this.isNewTree = false;
    // It fails where a newer tree has replaced the item meanwhile.
    if (item) this.tree.reveal(item, { select: item === member }).then(undefined, () => {});
  }

  /** The status item tells of a server that has stopped, so here that is only no answer. */
  private async ask<Answer>(
    method: string,
    params: object,
    token?: CancellationToken,
  ): Promise<Answer | null> {
    if (!this.client.isRunning()) return null;
    try {
      return await (token
        ? this.client.sendRequest<Answer | null>(method, params, token)
        : this.client.sendRequest<Answer | null>(method, params));
    } catch (error) {
      if (!token?.isCancellationRequested) this.client.outputChannel.error(`${method}: ${error}`);
      return null;
    }
  }
}
