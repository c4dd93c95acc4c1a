/** Items grouped by key: those of key `k` are `items[start[k]]` up to `items[start[k + 1] - 1]`. */
export interface Adjacency {
  start: Int32Array;
  items: Int32Array;
}

/** Groups the indices of `keys` by their value, in rising order. Negative keys are left out. */
export function groupByKey(keyCount: number, keys: ArrayLike<number>): Adjacency {
  const start = new Int32Array(keyCount + 1);
  for (let item = 0; item < keys.length; item++) if (keys[item] >= 0) start[keys[item] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice(0, keyCount);
  const items = new Int32Array(start[keyCount]);
  for (let item = 0; item < keys.length; item++)
    if (keys[item] >= 0) items[next[keys[item]]++] = item;
  return { start, items };
}

/** The items of one key, as a view. Hot loops index `items` directly instead. */
export function itemsOf({ start, items }: Adjacency, key: number): Int32Array {
  return items.subarray(start[key], start[key + 1]);
}

/** A directed multigraph: arc `a` runs from `tail[a]` to `head[a]`. */
export interface Digraph {
  nodeCount: number;
  tail: ArrayLike<number>;
  head: ArrayLike<number>;
}
