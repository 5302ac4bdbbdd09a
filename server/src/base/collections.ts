interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under `key`, made and stored on first use. */
export function remember<Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}

export function append<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** As `items.flatMap(expand)`, which V8 runs several times slower. For the hottest paths. */
export function flatMap<Item, Part>(items: readonly Item[], expand: (item: Item) => readonly Part[]): Part[] {
  const parts: Part[] = [];
  for (const item of items) for (const part of expand(item)) parts.push(part);
  return parts;
}

/** A function that computes its value on the first call. */
export function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return (): Value => {
    value ??= make();
    return value;
  };
}

/** How many items pass the test, in a list where all that pass come first. */
export function partitionPoint<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}
