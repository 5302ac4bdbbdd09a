// The server's rows as items of a native tree. Every string stays plain: none is made Markdown.

import {
  type Event,
  EventEmitter,
  type FileDecoration,
  type FileDecorationProvider,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
} from 'vscode';
import { OPEN_LOCATION_COMMAND, type RowKind, type TreeRow } from '../../../shared/messages';
import { itemsOf, type ViewItem } from './items';

const DIMMED_SCHEME = 'embedsight-hidden';
const DIMMED = new ThemeColor('list.deemphasizedForeground');

const ICONS: Readonly<Record<RowKind, ThemeIcon>> = {
  struct: new ThemeIcon('symbol-struct'),
  interface: new ThemeIcon('symbol-interface'),
  field: new ThemeIcon('symbol-field'),
  method: new ThemeIcon('symbol-method'),
  note: new ThemeIcon('info'),
  warning: new ThemeIcon('warning', new ThemeColor('list.warningForeground')),
};

/** A decoration is the only way to colour a label. */
export const DIMMING: FileDecorationProvider = {
  provideFileDecoration: ({ scheme }: Uri): FileDecoration | undefined =>
    scheme === DIMMED_SCHEME ? { color: DIMMED } : undefined,
};

export class RowsProvider implements TreeDataProvider<ViewItem> {
  private readonly changes: EventEmitter<undefined> = new EventEmitter();
  readonly onDidChangeTreeData: Event<undefined> = this.changes.event;
  private items: readonly ViewItem[] = [];

  /** A tree with the same `id` keeps what the user has folded and selected. */
  show(root: TreeRow | undefined, id: string): void {
    this.items = root ? itemsOf(root, id) : [];
    this.changes.fire(undefined);
  }

  getChildren(parent?: ViewItem): ViewItem[] {
    return parent?.children ?? this.items.slice(0, 1);
  }

  getParent({ parent }: ViewItem): ViewItem | undefined {
    return parent;
  }

  itemOf(selector: string): ViewItem | undefined {
    return this.items.find(({ row }) => row.copies.selector === selector);
  }

  getTreeItem({ id, row, startsOpen }: ViewItem): TreeItem {
    const { kind, label, description, tooltip, isDimmed, location, copies, children } = row;
    const { None, Expanded, Collapsed } = TreeItemCollapsibleState;
    const item = new TreeItem(label, children.length === 0 ? None : startsOpen ? Expanded : Collapsed);
    return Object.assign(item, {
      id,
      description,
      tooltip,
      iconPath: isDimmed ? new ThemeIcon(ICONS[kind].id, DIMMED) : ICONS[kind],
      resourceUri: isDimmed ? Uri.from({ scheme: DIMMED_SCHEME, path: '/member' }) : undefined,
      contextValue: Object.keys(copies).join(' '),
      command: location && { command: OPEN_LOCATION_COMMAND, title: 'Open', arguments: [location, true] },
      accessibilityInformation: { label: `${kind} ${label} ${description}`.trim() },
    });
  }

  dispose(): void {
    this.changes.dispose();
  }
}
