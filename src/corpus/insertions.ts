/** An item put into a growing list, so that `index` items then stood before it. */
export interface Insertion<T> {
  item: T;
  index: number;
}

/**
 * The list that the insertions build, in n log n steps where splicing would take n². Going backwards, each item takes
 * the free place that has `index` free places before it, which a Fenwick tree of free places finds.
 */
export function applyInsertions<T>(insertions: readonly Insertion<T>[]): T[] {
  const { length } = insertions;
  const free = Int32Array.from({ length: length + 1 }, (_, node) => node & -node);
  const list = new Array<T>(length);
  for (const { item, index } of insertions.toReversed()) {
    let place = 0;
    let before = index;
    for (let step = 1 << (31 - Math.clz32(length)); step > 0; step >>= 1) {
      if (place + step > length || free[place + step] > before) continue;
      place += step;
      before -= free[place];
    }
    list[place] = item;
    for (let node = place + 1; node <= length; node += node & -node) free[node]--;
  }
  return list;
}
