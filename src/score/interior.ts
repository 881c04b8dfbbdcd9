import { type Anchor, AnchorTable, WINDOWS } from "./anchors.ts";
import { commonPrefix, sliceOf } from "./bytes.ts";
import { isChanceJpeg } from "./chance.ts";
import { type CarvedBytes, compare } from "./compare.ts";
import type { Identity } from "./identify.ts";
import type { Shape } from "./shapes.ts";

/** What is known of one carved content. */
export interface Finding extends Identity {
  size: number;
  open<T>(use: (carved: CarvedBytes) => Promise<T>): Promise<T>;
  /** Kept only while the first bytes have led nowhere. */
  anchor?: Anchor;
  embeddedIn?: Shape;
}

/** Bounds the table's memory, at about 60 MiB. */
const WINDOWS_PER_PASS = 2 ** 22 - 256;
/** Repetitive data hits an anchor everywhere. After this many false leads, a carved file stays unexplained. */
const MOST_LEADS = 64;
/** A comparison in place reads the whole file, so it counts as this many leads. */
const COST_OF_COMPARISON = 16;
const SECTOR = 512;

async function searchBatch(
  findings: readonly Finding[],
  shapes: readonly Shape[],
  pause: () => unknown,
): Promise<void> {
  const table = new AnchorTable(findings.map(({ anchor }) => anchor as Anchor));
  const leads = new Uint32Array(findings.length);
  for (const shape of shapes) {
    await pause();
    await table.search(shape, async (index, position, offset) => {
      const finding = findings[index];
      const start = position - offset;
      leads[index]++;
      if (shape.fileOffsetOf(position) === offset) {
        // In place, but with a wrong start: a header that is damaged, or that the carver made up.
        leads[index] += COST_OF_COMPARISON;
        const match = await finding.open((carved) => compare(carved, shape, 0));
        const needed = Math.max(finding.knownPrefix + SECTOR, Math.min(finding.size, shape.size) / 2);
        if (match.recovered >= needed) finding.matches.push(match);
      } else if (start >= 0 && start + finding.size <= shape.size && finding.matches.length === 0) {
        const common = await finding.open((carved) => commonPrefix(carved, sliceOf(shape, start, finding.size)));
        if (common === finding.size) {
          if (!(await finding.open((carved) => isChanceJpeg(carved, shape)))) finding.embeddedIn = shape;
          return false;
        }
      }
      return leads[index] < MOST_LEADS;
    });
  }
}

/** Looks inside the placed files for the carved files that start like none of them. */
export async function searchInteriors(findings: Iterable<Finding>, shapes: readonly Shape[], pause: () => unknown) {
  const all = [...findings];
  for (const window of WINDOWS) {
    const open = all.filter(({ anchor }) => anchor?.bytes.length === 2 * window);
    const perPass = WINDOWS_PER_PASS / window;
    for (let first = 0; first < open.length; first += perPass) {
      await searchBatch(open.slice(first, first + perPass), shapes, pause);
    }
  }
}
