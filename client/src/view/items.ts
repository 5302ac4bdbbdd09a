import type { TreeRow } from '../../../shared/messages';

export interface Item {
  /** The same after an edit elsewhere in the type. */
  readonly id: string;
  readonly row: TreeRow;
  readonly children: Item[];
  startsOpen: boolean;
}

/** About what a side bar shows without scrolling. */
const OPEN_ROWS = 24;

/** The shallowest branches start open, as far as they fit. */
export function itemsOf(root: TreeRow, id: string): Item {
  const top: Item = { id, row: root, children: [], startsOpen: true };
  const queue = [top];
  const inSight = new Set([top]);
  for (const item of queue) {
    const { children } = item.row;
    item.startsOpen ||= inSight.has(item) && inSight.size + children.length <= OPEN_ROWS;
    const seen = new Map<string, number>();
    for (const row of children) {
      const count = seen.get(row.label) ?? 0;
      seen.set(row.label, count + 1);
      const child = { id: `${item.id}/${row.label}/${count}`, row, children: [], startsOpen: false };
      item.children.push(child);
      queue.push(child);
      if (item.startsOpen) inSight.add(child);
    }
  }
  return top;
}
