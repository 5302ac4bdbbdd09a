import type { TreeRow } from '../../../shared/messages';

export interface ViewItem {
  /** The same after an edit elsewhere in the type. */
  readonly id: string;
  readonly row: TreeRow;
  readonly parent: ViewItem | undefined;
  readonly children: ViewItem[];
  startsOpen: boolean;
}

/** VS Code fetches each open branch by a request of its own, and diamonds of embedding make thousands. */
const MOST_OPEN_ROWS = 500;

/** Every row as an item, the shallowest first. A branch starts open if it has more to show than folded rows. */
export function itemsOf(root: TreeRow, id: string): ViewItem[] {
  const top: ViewItem = { id, row: root, parent: undefined, children: [], startsOpen: true };
  const items = [top];
  const inSight = new Set([top]);
  for (const item of items) {
    const { children, isFolded } = item.row;
    const isWorthOpening = !isFolded && children.some((child) => !child.isFolded);
    item.startsOpen ||=
      isWorthOpening && inSight.has(item) && inSight.size + children.length <= MOST_OPEN_ROWS;
    const seen = new Map<string, number>();
    for (const row of children) {
      const count = seen.get(row.label) ?? 0;
      seen.set(row.label, count + 1);
      const child = {
        id: `${item.id}/${row.label}/${count}`,
        row,
        parent: item,
        children: [],
        startsOpen: false,
      };
      item.children.push(child);
      items.push(child);
      if (item.startsOpen) inSight.add(child);
    }
  }
  return items;
}
