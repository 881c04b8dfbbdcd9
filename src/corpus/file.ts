import { checkBlockSize, checkInteger, checkOptions } from "../arguments.ts";
import { defaultCorpus } from "../defaults.ts";
import { InvalidFragmentationPointError, show } from "../errors.ts";
import { hashWholeFile } from "../fragments/content.ts";
import { FileFragment } from "../fragments/file-fragment.ts";
import { LIMITS } from "../limits.ts";
import { type Identity, idOf } from "../random/ids.ts";
import type { Rng } from "../random/rng.ts";
import { count, grouped } from "../text/numbers.ts";
import { quote } from "../text/quote.ts";
import type { FileNotes } from "../truth/types.ts";
import type { Corpus } from "./corpus.ts";
import { ascending, evenCuts, randomCuts, woodblockEvenCuts } from "./cuts.ts";
import type { FileRef } from "./file-ref.ts";

export interface CutOptions {
  /** In bytes; 512 by default. */
  blockSize?: number;
}

export interface RandomCutOptions extends CutOptions {
  /** No cut falls inside the file's first so many blocks. */
  headerBlocks?: number;
  rng?: Rng;
}

/** A file of the corpus. Two objects for one path are two files in the ground truth. */
export class File {
  /** Relative to the corpus, with `/`. */
  readonly path: string;
  readonly size: number;
  /** @internal */
  readonly corpus: Corpus;
  /** @internal */
  readonly ref: FileRef;
  /** @internal */
  readonly identity: Identity;
  /** @internal How the file was chosen and cut, for the ground truth. */
  readonly notes: FileNotes = {};
  readonly #rng: Rng;
  #hash: string | undefined;

  /** @param path Relative to the default corpus, or to the option `corpus`. */
  constructor(path: string, options: { corpus?: Corpus; rng?: Rng } = {}) {
    checkOptions("File", options, ["corpus", "rng"]);
    this.corpus = options.corpus ?? defaultCorpus();
    this.ref = this.corpus.refOf(path);
    this.path = this.ref.path;
    this.size = this.ref.size;
    this.#rng = options.rng ?? this.corpus.rng;
    this.identity = this.#rng.nextIdentity();
  }

  /** A version 4 UUID as 32 hex digits, derived from the seed. */
  get id(): string {
    return idOf(this.identity);
  }

  /** The SHA-256 of the content, as lower-case hex. */
  async hash(): Promise<string> {
    this.#hash ??= await hashWholeFile(this.ref);
    return this.#hash;
  }

  /** The whole file as one fragment. */
  asFragment(): FileFragment {
    return new FileFragment(this, 1, 0, this.size);
  }

  /** The number of blocks, a partial last one included. */
  maxFragments(blockSize = 512): number {
    return Math.ceil(this.size / checkBlockSize(blockSize));
  }

  /** Cuts at the given points, in blocks: 2, 3 and 7 cut at bytes 1024, 1536 and 3584. */
  fragment(points: Iterable<number>, options: CutOptions = {}): FileFragment[] {
    checkOptions("fragment", options, ["blockSize"]);
    const { blockSize = 512 } = options;
    const blocks = this.maxFragments(blockSize);
    const refuse = (point: unknown, reason: string): Error =>
      new InvalidFragmentationPointError(`Cannot cut ${quote(this.path)} at block ${show(point)}: ${reason}`);
    if (typeof points?.[Symbol.iterator] !== "function") throw refuse(points, "give the points as an array");
    const sorted = [...points].sort(ascending);
    for (const [index, point] of sorted.entries()) {
      if (!Number.isInteger(point)) throw refuse(point, "a point must be a whole number");
      if (point < 1) throw refuse(point, "a point must be at least 1");
      if (point >= blocks) throw refuse(point, `that is past the end, as ${this.#describe(blockSize)}`);
      if (point === sorted[index - 1]) throw refuse(point, "the point is repeated");
    }
    return this.#cutAt(sorted, blockSize);
  }

  /** Cuts into fragments of equal size, and a last one that is no larger. */
  fragmentEvenly(fragments: number, options: CutOptions = {}): FileFragment[] {
    checkOptions("fragmentEvenly", options, ["blockSize"]);
    const { blockSize = 512 } = options;
    this.checkFragmentCount(fragments, blockSize, 1);
    const points = this.corpus.compat
      ? woodblockEvenCuts(Math.floor(this.size / blockSize), fragments)
      : evenCuts(this.maxFragments(blockSize), fragments);
    return this.#cutAt(points, blockSize);
  }

  /** Cuts at random points. Without a number of fragments, that is drawn too. */
  fragmentRandomly(fragments?: number, options: RandomCutOptions = {}): FileFragment[] {
    checkOptions("fragmentRandomly", options, ["blockSize", "headerBlocks", "rng"]);
    const blockSize = checkBlockSize(options.blockSize);
    const headerBlocks = Math.max(1, checkInteger("headerBlocks", options.headerBlocks ?? 1, 0));
    const { rng = this.#rng } = options;
    const most = Math.floor(this.size / blockSize) - headerBlocks + 1;
    const number = fragments ?? (most < 1 ? 1 : rng.between(1, most));
    this.checkFragmentCount(number, blockSize, headerBlocks);
    if (headerBlocks > 1) this.notes.header_blocks = headerBlocks;
    return this.#cutAt(randomCuts(this.maxFragments(blockSize), number, headerBlocks, rng), blockSize);
  }

  /** @internal The most fragments that leave the header whole. */
  capacity(blockSize: number, headerBlocks: number): number {
    return Math.max(1, this.maxFragments(blockSize) - headerBlocks + 1);
  }

  /** @internal */
  checkFragmentCount(fragments: number, blockSize: number, headerBlocks: number): void {
    const refuse = (reason: string): Error =>
      new InvalidFragmentationPointError(
        `Cannot split ${quote(this.path)} into ${show(fragments)} fragments: ${reason}`,
      );
    if (!Number.isInteger(fragments) || fragments < 1) throw refuse("the number must be whole, and at least 1");
    if (fragments > this.capacity(blockSize, headerBlocks)) {
      const header = headerBlocks > 1 ? `, and the first ${headerBlocks} stay together` : "";
      throw refuse(this.#describe(blockSize) + header);
    }
    if (fragments > LIMITS.fragments) throw refuse(`the limit is ${grouped(LIMITS.fragments)}`);
  }

  #describe(blockSize: number): string {
    return `it has ${count(this.maxFragments(blockSize), "block")} of ${blockSize} bytes`;
  }

  #cutAt(points: number[], blockSize: number): FileFragment[] {
    const starts = [0, ...points.map((point) => point * blockSize)];
    return starts.map((start, index) => new FileFragment(this, index + 1, start, starts[index + 1] ?? this.size));
  }
}
