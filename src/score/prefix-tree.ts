import { type Bytes, bytesAt, commonPrefix } from "./bytes.ts";

/** What the tree holds: a run of bytes, and the content that it belongs to. */
export interface Keyed {
  key: Bytes;
  content: string;
}

interface Node<T> {
  /** All keys below share this many bytes. */
  depth: number;
  /** Any one of them. */
  sample: T;
  /** `undefined` when they belong to several contents. */
  content: string | undefined;
  /** The keys that end here. */
  ends?: T[];
  children?: Map<number, Node<T>>;
}

export interface Nearest<T> {
  /** An entry that shares the longest prefix with the bytes. */
  entry: T;
  length: number;
  /** How much of that prefix an entry of another content has too. */
  shared: number;
  /** The longest entries that the bytes contain whole. */
  contained: T[];
  /** Other contents start with those entries too. */
  containedIsShared: boolean;
}

const WINDOW = 1024;

/** Reads single bytes of a key, a window at a time. */
function byteReader(key: Bytes): (position: number) => Promise<number> {
  let start = 0;
  let window: Uint8Array = new Uint8Array(0);
  return async (position) => {
    if (position < start || position >= start + window.length) {
      [start, window] = [position, await bytesAt(key, position, Math.min(WINDOW, key.size - position))];
    }
    return window[position - start];
  };
}

/**
 * A Patricia tree over bytes that stay on disk. A search looks only at the bytes where keys part, then compares with
 * one key. So it costs as much as the prefix that it finds, however many files share a header.
 */
export class PrefixTree<T extends Keyed> {
  #root: Node<T> | undefined;

  async add(entry: T): Promise<void> {
    const { key, content } = entry;
    const leaf = { depth: key.size, sample: entry, content, ends: [entry] };
    this.#root ??= { depth: 0, sample: entry, content };
    const byteAt = byteReader(key);
    const { path, length } = await this.#descend(this.#root, key, byteAt);
    const reached = path.filter(({ depth }) => depth <= length);
    let parent = reached[reached.length - 1];
    if (parent.depth < length) {
      const below = path[reached.length];
      const children = new Map([[await byteReader(below.sample.key)(length), below]]);
      const fork = { depth: length, sample: below.sample, content: below.content, children };
      parent.children?.set(await byteAt(parent.depth), fork);
      reached.push(fork);
      parent = fork;
    }
    for (const node of reached) if (node.content !== content) node.content = undefined;
    if (length === key.size) {
      parent.ends ??= [];
      parent.ends.push(entry);
    } else {
      parent.children ??= new Map();
      parent.children.set(await byteAt(length), leaf);
    }
  }

  /** `undefined` when no key shares even the first byte. */
  async nearest(bytes: Bytes): Promise<Nearest<T> | undefined> {
    if (!this.#root) return undefined;
    const { path, length } = await this.#descend(this.#root, bytes, byteReader(bytes));
    if (length === 0) return undefined;
    const reached = path.slice(0, path.findIndex(({ depth }) => depth >= length) + 1);
    const holder = reached.findLast(({ depth, ends }) => depth <= length && ends);
    return {
      entry: reached[reached.length - 1].sample,
      length,
      shared: Math.min(length, reached.findLast(({ content }) => content === undefined)?.depth ?? 0),
      contained: holder?.ends ?? [],
      containedIsShared: holder?.content === undefined,
    };
  }

  async #descend(root: Node<T>, key: Bytes, byteAt: (position: number) => Promise<number>) {
    const path = [root];
    let node = root;
    while (node.children && node.depth < key.size) {
      const child = node.children.get(await byteAt(node.depth));
      if (!child) break;
      path.push(child);
      node = child;
    }
    return { path, length: node === root ? 0 : await commonPrefix(key, node.sample.key) };
  }
}
