import { type Model, type Placed, pieceAt } from "../truth/model.ts";
import { commonPrefix, isTelling, sliceOf, TELLING_BYTES } from "./bytes.ts";
import { isChanceJpeg } from "./chance.ts";
import { type CarvedBytes, compare, type Match } from "./compare.ts";
import { isSubstantial } from "./identify.ts";
import type { Finding } from "./interior.ts";
import type { Shape, Shapes } from "./shapes.ts";

/** What a carved file may be, once the carver's word on where it starts is weighed. */
export interface Verdict {
  matches: Match[];
  /** The one placed file that `matches` is for. */
  pinned?: Placed;
  embeddedIn?: Placed;
}

/** A start that other files share is a header up to this length. Beyond it, the files are versions of one another. */
const LONGEST_HEADER = 4096;

/** The placed file whose bytes lie at the offset, live or as a stale copy. */
function sourceAt(model: Model, offset: number): { placed: Placed; from: number; startsFragment: boolean } | undefined {
  const piece = pieceAt(model, offset);
  if (!piece) return undefined;
  const { type, copy_of: copy } = piece.owner.original;
  const placed = copy ? model.byId.get(copy.id) : type === "file" ? piece.owner : undefined;
  const live = copy ? placed?.pieces.find(({ fragment }) => fragment.number === copy.number) : piece;
  if (placed?.original.type !== "file" || !live) return undefined;
  return {
    placed,
    from: live.fragment.file_offsets.start + offset - piece.offset,
    startsFragment: offset === piece.offset,
  };
}

/**
 * The report points to a file that the content did not match. As far as the bytes bear that out, they came from there,
 * and so earn nothing for another file that has them too: a photo that also lies in an archive, or an earlier version.
 */
async function fromOtherFile(
  carved: CarvedBytes,
  shape: Shape,
  { placed, from, startsFragment }: NonNullable<ReturnType<typeof sourceAt>>,
  byContent: Verdict,
): Promise<Verdict> {
  const packed = shape.packedOffsetOf(from);
  const explained = await commonPrefix(carved, sliceOf(shape, packed, shape.size - packed));
  if (explained < TELLING_BYTES || byContent.matches.some(({ recovered }) => recovered > explained)) return byContent;
  if (!(await isTelling(carved, 0, explained))) return { matches: [] };
  if (startsFragment && (explained > LONGEST_HEADER || explained === shape.size)) {
    return { matches: [await compare(carved, shape, from)], pinned: placed };
  }
  const isEmbedded = from > 0 && explained === carved.size && !(await isChanceJpeg(carved, shape));
  return { matches: [], embeddedIn: isEmbedded ? placed : byContent.embeddedIn };
}

/** A report never earns credit by itself. It chooses among the placed files that have the carved bytes. */
export async function weighReport(
  offset: number | undefined,
  finding: Finding,
  model: Model,
  shapes: Shapes,
): Promise<Verdict> {
  const { matches, open, from } = finding;
  const byContent = { matches, embeddedIn: finding.embeddedIn?.placements[0] };
  const source = offset === undefined ? undefined : sourceAt(model, offset);
  if (!source) return byContent;
  const shape = shapes.byPlacement.get(source.placed) as Shape;
  if (!matches.some((match) => match.shape.sha256 === shape.sha256)) {
    return await open((carved) => fromOtherFile(carved, shape, source, byContent));
  }
  const match = matches.find((each) => each.shape === shape) ?? (await open((carved) => compare(carved, shape, from)));
  return isSubstantial(match) ? { matches: [match], pinned: source.placed } : byContent;
}
