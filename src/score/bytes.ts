import { type ByteSource, CHUNK, withBuffer } from "../io/reader.ts";

/** A source that knows its length. */
export interface Bytes extends ByteSource {
  size: number;
}

export function sliceOf(source: ByteSource, start: number, size: number): Bytes {
  return { size, read: (into, position) => source.read(into, start + position) };
}

export async function bytesAt(source: ByteSource, position: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  if (length > 0) await source.read(bytes, position);
  return bytes;
}

/** Two equally long chunks, each from the start of its buffer. */
export class ChunkPair {
  readonly #a: Uint8Array;
  readonly #b: Uint8Array;
  readonly #wordsA: Int32Array;
  readonly #wordsB: Int32Array;

  constructor(a: Uint8Array, b: Uint8Array) {
    this.#a = a;
    this.#b = b;
    this.#wordsA = new Int32Array(a.buffer, 0, a.length >> 2);
    this.#wordsB = new Int32Array(b.buffer, 0, b.length >> 2);
  }

  /** The first index from `from` at which they differ, or else `to`. */
  firstDifference(from: number, to: number): number {
    const [a, b, wordsA, wordsB] = [this.#a, this.#b, this.#wordsA, this.#wordsB];
    let i = from;
    for (; i < to && (i & 3) !== 0; i++) if (a[i] !== b[i]) return i;
    let word = i >> 2;
    for (const last = to >> 2; word < last && wordsA[word] === wordsB[word]; ) word++;
    for (i = Math.max(i, word << 2); i < to && a[i] === b[i]; ) i++;
    return i;
  }
}

const FIRST_STEP = 4096;

/**
 * Reads `length` bytes of both sources side by side until `visit` returns false. Chunks start small, since most
 * comparisons end at once. They are cut at multiples of 4096 plus `phase`.
 */
export function sideBySide(
  a: ByteSource,
  b: ByteSource,
  length: number,
  visit: (pair: ChunkPair, chunk: Uint8Array, position: number) => boolean,
  phase = 0,
): Promise<void> {
  return withBuffer((bufferA) =>
    withBuffer(async (bufferB) => {
      for (let position = 0, step = FIRST_STEP + phase; position < length; position += step, step = CHUNK) {
        const size = Math.min(step, length - position);
        const [chunkA, chunkB] = [bufferA.subarray(0, size), bufferB.subarray(0, size)];
        await a.read(chunkA, position);
        await b.read(chunkB, position);
        if (!visit(new ChunkPair(chunkA, chunkB), chunkA, position)) return;
      }
    }),
  );
}

/** How many bytes the two start with in common. */
export async function commonPrefix(a: Bytes, b: Bytes): Promise<number> {
  let common = 0;
  await sideBySide(a, b, Math.min(a.size, b.size), (pair, chunk, position) => {
    common = position + pair.firstDifference(0, chunk.length);
    return common === position + chunk.length;
  });
  return common;
}

/** Fewer telling bytes than this can agree by chance. */
export const TELLING_BYTES = 16;

/** Counts, up to `TELLING_BYTES`, the bytes that are not what blank media hold: 0x00 or 0xff. */
export function tellingBytes(bytes: Uint8Array, from = 0, to: number = bytes.length): number {
  let found = 0;
  for (let i = from; i < to && found < TELLING_BYTES; i++) if (bytes[i] !== 0 && bytes[i] !== 0xff) found++;
  return found;
}

/** Whether the range has at least `needed` telling bytes. */
export async function isTelling(
  source: ByteSource,
  start: number,
  end: number,
  needed = TELLING_BYTES,
): Promise<boolean> {
  let found = 0;
  for (let at = start, step = 256; at < end && found < needed; at += step, step = 16384) {
    found += tellingBytes(await bytesAt(source, at, Math.min(step, end - at)));
  }
  return found >= needed;
}
