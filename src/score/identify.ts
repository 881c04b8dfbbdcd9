import { isTelling, sliceOf, TELLING_BYTES } from "./bytes.ts";
import { type CarvedBytes, compare, type Match } from "./compare.ts";
import { type Keyed, type Nearest, PrefixTree } from "./prefix-tree.ts";
import type { Shape, Shapes } from "./shapes.ts";

/** A way for a carved file to start: with a file's present bytes, joined or with room left, or with a later fragment. */
interface Start extends Keyed {
  shape: Shape;
  /** The offset in the file. */
  from: number;
}

/** Less agreement than this, or than half of a smaller file, is taken for a format's boilerplate. */
const LEAST_MATCH = 256;
/**
 * The same, for a carved file that goes on with other bytes where the file was not cut. That is how an unrelated file
 * from the same encoder looks: a JPEG's standard tables take 623 bytes, and a PNG's palette ends at 813.
 */
const LEAST_DIVERGING_MATCH = 900;
/** Later fragments are told apart by this many bytes, which bounds the work for a file that repeats itself. */
const FRAGMENT_KEY = 1024;
/** One content can be placed in any number of incomplete shapes. A carved file is compared with a few. */
const SHAPES_TRIED = 8;

export interface Identity {
  matches: Match[];
  /** The offset in the file at which the carved file starts. */
  from: number;
  /** How many of its first bytes some placed file starts with too, whether or not that earned a match. */
  knownPrefix: number;
}

export function isSubstantial({ recovered, diverges, shape }: Match): boolean {
  return recovered >= Math.min(diverges ? LEAST_DIVERGING_MATCH : LEAST_MATCH, shape.size / 2);
}

async function treeOf(starts: Iterable<Start>): Promise<PrefixTree<Start>> {
  const tree = new PrefixTree<Start>();
  for (const start of starts) await tree.add(start);
  return tree;
}

function* heads({ all }: Shapes): Generator<Start> {
  for (const shape of all) {
    yield { shape, key: shape, content: shape.sha256, from: shape.spans[0].start };
    if (!shape.complete) yield { shape, key: shape.withGaps(), content: shape.sha256, from: 0 };
  }
}

function* laterFragments({ all }: Shapes): Generator<Start> {
  for (const shape of all) {
    const offsets = shape.placements.flatMap(({ pieces }) =>
      pieces.slice(1).map(({ fragment }) => fragment.file_offsets.start),
    );
    for (const from of new Set(offsets)) {
      const packed = shape.packedOffsetOf(from);
      yield {
        shape,
        key: sliceOf(shape, packed, Math.min(FRAGMENT_KEY, shape.size - packed)),
        content: shape.sha256,
        from,
      };
    }
  }
}

/** Whether the agreement goes beyond what other files share, in bytes that are not blank. */
async function isConvincing(carved: CarvedBytes, { entry, length, shared }: Nearest<Start>): Promise<boolean> {
  return length >= Math.min(LEAST_MATCH, entry.shape.size / 2) && (await isTelling(carved, shared, length));
}

/** Finds, by its first bytes, which placed files a carved file gives back. The trees are built on first need. */
export class Identifier {
  readonly #shapes: Shapes;
  #heads: Promise<PrefixTree<Start>> | undefined;
  #later: Promise<PrefixTree<Start>> | undefined;

  constructor(shapes: Shapes) {
    this.#shapes = shapes;
  }

  async identify(carved: CarvedBytes): Promise<Identity> {
    const same = this.#shapes.byContent.get(carved.sha256);
    if (same) {
      return { matches: await this.#compareAll(carved, [], carved.sha256, 0), from: 0, knownPrefix: carved.size };
    }

    this.#heads ??= treeOf(heads(this.#shapes));
    const head = await (await this.#heads).nearest(carved);
    const knownPrefix = head?.length ?? 0;
    let starts = head ? await this.#headStarts(carved, head) : [];
    if (starts.length === 0) {
      this.#later ??= treeOf(laterFragments(this.#shapes));
      const later = await (await this.#later).nearest(carved);
      if (later && later.length > knownPrefix && (await isConvincing(carved, later))) starts = [later.entry];
    }
    if (starts.length === 0) return { matches: [], from: 0, knownPrefix };
    const [{ content, from }] = starts;
    return { matches: await this.#compareAll(carved, starts, content, from), from, knownPrefix };
  }

  async #headStarts(carved: CarvedBytes, nearest: Nearest<Start>): Promise<Start[]> {
    const contained = nearest.contained.slice(0, SHAPES_TRIED);
    if (await isConvincing(carved, nearest)) {
      return [nearest.entry, ...contained.filter(({ content }) => content === nearest.entry.content)];
    }
    // Holding all of a file needs no further proof, unless that file is blank or is only what others start with too.
    const size = contained[0]?.key.size ?? 0;
    if (carved.size === size) return contained;
    if (!(await isTelling(carved, 0, size, Math.min(TELLING_BYTES, Math.ceil(size / 2))))) return [];
    return contained.filter(({ shape }) => shape.complete || !nearest.containedIsShared);
  }

  async #compareAll(carved: CarvedBytes, starts: readonly Start[], content: string, from: number): Promise<Match[]> {
    const siblings = (this.#shapes.byContent.get(content) ?? [])
      .slice(0, SHAPES_TRIED)
      .map((shape) => ({ shape, from }));
    const matches: Match[] = [];
    const tried = new Set<Shape>();
    for (const start of [...starts, ...siblings]) {
      if (tried.has(start.shape)) continue;
      tried.add(start.shape);
      const match = await compare(carved, start.shape, start.from);
      if (isSubstantial(match)) matches.push(match);
    }
    return matches;
  }
}
