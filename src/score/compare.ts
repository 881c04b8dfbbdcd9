import { type Bytes, isTelling, sideBySide, sliceOf, TELLING_BYTES, tellingBytes } from "./bytes.ts";
import type { Shape } from "./shapes.ts";
import type { FileStatus } from "./types.ts";

export type CarvedBytes = Bytes & { sha256: string };

/** How well a carved file gives a shape back. */
export interface Match {
  shape: Shape;
  status: Exclude<FileStatus, "missed">;
  recovered: number;
  firstWrong: number | null;
  /** The best that any carver can do: all present bytes, and nothing foreign. */
  flawless: boolean;
  /** It goes on with wrong bytes in the middle of a fragment. */
  diverges?: boolean;
}

const SECTOR = 512;

/** A stretch of the file, and where the carved file should have it. */
interface Segment {
  inFile: number;
  packed: number;
  inCarved: number;
  length: number;
}

/** The carved file starts at the file offset `from`. It leaves room for missing parts, or else joins what is there. */
function segmentsOf(shape: Shape, carvedSize: number, from: number, keepsGaps: boolean): Segment[] {
  const segments: Segment[] = [];
  for (const span of shape.spans) {
    if (span.end <= from) continue;
    const inFile = Math.max(span.start, from);
    const packed = span.packed + inFile - span.start;
    const inCarved = keepsGaps ? inFile - from : packed - (segments[0]?.packed ?? packed);
    if (inCarved >= carvedSize) break;
    segments.push({ inFile, packed, inCarved, length: Math.min(span.end - inFile, carvedSize - inCarved) });
  }
  return segments;
}

/** Up to the first wrong byte, every byte counts. After it, only whole sectors that are right and not blank. */
async function countRecovered(carved: Bytes, shape: Shape, segments: readonly Segment[]) {
  let recovered = 0;
  let mismatch: number | undefined;
  for (const { inFile, packed, inCarved, length } of segments) {
    const phase = (SECTOR - (inFile % SECTOR)) % SECTOR;
    const [ours, theirs] = [sliceOf(shape, packed, length), sliceOf(carved, inCarved, length)];
    const visit: Parameters<typeof sideBySide>[3] = (pair, chunk, position) => {
      const nextSector = (index: number): number => index + SECTOR - ((inFile + position + index) % SECTOR);
      let at = 0;
      if (mismatch === undefined) {
        at = pair.firstDifference(0, chunk.length);
        recovered += at;
        if (at === chunk.length) return true;
        mismatch = inFile + position + at;
        at = nextSector(at);
      }
      for (; at < chunk.length; at = nextSector(at)) {
        const end = Math.min(nextSector(at), chunk.length);
        if (pair.firstDifference(at, end) === end && tellingBytes(chunk, at, end) >= TELLING_BYTES) {
          recovered += end - at;
        }
      }
      return true;
    };
    await sideBySide(ours, theirs, length, visit, phase);
  }
  return { recovered, mismatch };
}

/** Whether the carved file has nothing besides the segments but blank stand-ins for the missing parts. */
async function hasOnlyBlankGaps(carved: Bytes, segments: readonly Segment[], room: number): Promise<boolean> {
  if (carved.size > room) return false;
  let end = 0;
  for (const { inCarved, length } of [...segments, { inCarved: carved.size, length: 0 }]) {
    if (await isTelling(carved, end, inCarved, 1)) return false;
    end = inCarved + length;
  }
  return true;
}

async function compareAligned(carved: CarvedBytes, shape: Shape, from: number, keepsGaps: boolean): Promise<Match> {
  const segments = segmentsOf(shape, carved.size, from, keepsGaps);
  const { recovered, mismatch = Number.POSITIVE_INFINITY } = await countRecovered(carved, shape, segments);
  const all = recovered === shape.size;
  if (all && shape.complete) {
    const exact = carved.size === shape.size;
    return {
      shape,
      status: exact ? "exact" : "overlong",
      recovered,
      firstWrong: exact ? null : shape.size,
      flawless: exact,
    };
  }
  const firstWrong = segments[0]?.inFile === 0 ? Math.min(mismatch, segments[0].length) : 0;
  const flawless = all && (await hasOnlyBlankGaps(carved, segments, keepsGaps ? shape.fileSize - from : shape.size));
  const diverges = Number.isFinite(mismatch) && !shape.isCutNear(mismatch);
  return { shape, status: "partial", recovered, firstWrong, flawless, diverges };
}

/** Compares a carved file that starts at the file offset `from` with the shape. */
export async function compare(carved: CarvedBytes, shape: Shape, from: number): Promise<Match> {
  if (carved.sha256 === shape.sha256) {
    if (shape.complete) return { shape, status: "exact", recovered: shape.size, firstWrong: null, flawless: true };
    const [{ start, end }] = shape.spans;
    return { shape, status: "partial", recovered: shape.size, firstWrong: start === 0 ? end : 0, flawless: true };
  }
  const inPlace = await compareAligned(carved, shape, from, true);
  const startsPresent = shape.spans.some(({ start, end }) => start <= from && from < end);
  if (shape.spans.length === 1 || !startsPresent || inPlace.flawless) return inPlace;
  const joined = await compareAligned(carved, shape, from, false);
  return joined.flawless || joined.recovered > inPlace.recovered ? joined : inPlace;
}
