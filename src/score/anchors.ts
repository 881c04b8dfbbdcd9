import { scan } from "../io/reader.ts";
import { type Bytes, bytesAt, tellingBytes } from "./bytes.ts";

/**
 * The haystack is hashed in windows, end to end. An anchor is two windows long and is indexed at each offset, so one of
 * its windows is hit. Long ones stay apart even in logs and tables; short ones are for files that have no room for those.
 */
export const WINDOWS = [256, 32];

/** A sample from inside a file, by which the file can be found in other data. */
export interface Anchor {
  offset: number;
  bytes: Uint8Array;
}

function changes(bytes: Uint8Array): number {
  let found = 0;
  for (let i = 1; i < bytes.length; i++) if (bytes[i] !== bytes[i - 1]) found++;
  return found;
}

/** Prefers the middle, since headers and trailers recur from file to file. A tiny or blank file has no anchor. */
export async function anchorOf(file: Bytes): Promise<Anchor | undefined> {
  const length = 2 * (WINDOWS.find((window) => 2 * window <= file.size) ?? 0);
  let best: Anchor | undefined;
  let bound = 16;
  for (const share of [0.5, 0.75, 0.25, 0.875, 0.125, 1, 0]) {
    const offset = Math.floor((file.size - length) * share);
    const bytes = await bytesAt(file, offset, length);
    const variety = changes(bytes);
    if (variety > bound) [best, bound] = [{ offset, bytes }, variety];
    if (bound >= 0.8 * length) break;
  }
  return best;
}

function mix(lane: number, word: number): number {
  const product = Math.imul(lane ^ word, 0x9e3779b1);
  return (product << 13) | (product >>> 19);
}

/** Four lanes, so that the processor can work on them at once. */
function windowKey(view: DataView, at: number, window: number): number {
  let a = 1;
  let b = 2;
  let c = 3;
  let d = 4;
  for (let i = at; i < at + window; i += 16) {
    a = mix(a, view.getInt32(i, true));
    b = mix(b, view.getInt32(i + 4, true));
    c = mix(c, view.getInt32(i + 8, true));
    d = mix(d, view.getInt32(i + 12, true));
  }
  return mix(mix(mix(mix(0, a), b), c), d);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Looks for many anchors in one pass over other data. */
export class AnchorTable {
  readonly #window: number;
  readonly #offsets: number[] = [];
  readonly #keys: Int32Array;
  /** Chains of windows. A link is a window's index plus one, and 0 ends a chain. */
  readonly #heads: Int32Array;
  readonly #links: Int32Array;
  /** 32 bits per chain. Nearly every probe ends here, on a branch that the processor can predict. */
  readonly #filter: Int32Array;
  readonly #retired: Uint8Array;

  /** The anchors are all of one length. */
  constructor(anchors: readonly Anchor[]) {
    this.#window = anchors[0].bytes.length / 2;
    const windows = anchors.length * this.#window;
    this.#keys = new Int32Array(windows);
    this.#links = new Int32Array(windows);
    this.#heads = new Int32Array(2 ** Math.ceil(Math.log2(windows + 1)));
    this.#filter = new Int32Array(this.#heads.length);
    this.#retired = new Uint8Array(anchors.length);
    for (const [owner, { offset, bytes }] of anchors.entries()) {
      this.#offsets.push(offset);
      const view = viewOf(bytes);
      for (let shift = 0; shift < this.#window; shift++) {
        // A blank window would be hit in every blank stretch.
        if (tellingBytes(bytes, shift, shift + this.#window) === 0) continue;
        const [window, key] = [owner * this.#window + shift, windowKey(view, shift, this.#window)];
        const slot = key & (this.#heads.length - 1);
        this.#keys[window] = key;
        this.#links[window] = this.#heads[slot];
        this.#heads[slot] = window + 1;
        this.#filter[slot] |= 1 << (key >>> 27);
      }
    }
  }

  /**
   * Calls `onHit` with the anchor's index, the position in the haystack, and the offset in the anchor's file that may
   * lie there. It returns false to hear no more of that anchor, which must happen soon for the search to stay linear.
   */
  search(haystack: Bytes, onHit: (owner: number, position: number, offset: number) => Promise<boolean>): Promise<void> {
    return scan(haystack, 0, haystack.size, async (chunk, start) => {
      const view = viewOf(chunk);
      for (let at = this.#nextHit(view, 0); at >= 0; at = this.#nextHit(view, at + this.#window)) {
        for (const window of this.#liveWindows(windowKey(view, at, this.#window))) {
          const owner = Math.floor(window / this.#window);
          if (this.#retired[owner]) continue;
          if (!(await onHit(owner, start + at, this.#offsets[owner] + (window % this.#window))))
            this.#retired[owner] = 1;
        }
      }
    });
  }

  #nextHit(view: DataView, from: number): number {
    const [heads, links, keys, filter] = [this.#heads, this.#links, this.#keys, this.#filter];
    for (let at = from, last = view.byteLength - this.#window; at <= last; at += this.#window) {
      const key = windowKey(view, at, this.#window);
      if ((filter[key & (filter.length - 1)] & (1 << (key >>> 27))) === 0) continue;
      for (let link = heads[key & (heads.length - 1)]; link !== 0; link = links[link - 1]) {
        if (keys[link - 1] === key) return at;
      }
    }
    return -1;
  }

  /** The windows with this key. Those of retired anchors leave the chain on the way. */
  #liveWindows(key: number): number[] {
    const slot = key & (this.#heads.length - 1);
    const kept: number[] = [];
    for (let link = this.#heads[slot]; link !== 0; link = this.#links[link - 1]) {
      if (!this.#retired[Math.floor((link - 1) / this.#window)]) kept.push(link - 1);
    }
    this.#heads[slot] = (kept[0] ?? -1) + 1;
    for (const [i, window] of kept.entries()) this.#links[window] = (kept[i + 1] ?? -1) + 1;
    return kept.filter((window) => this.#keys[window] === key);
  }
}
