import type { Placed } from "../truth/model.ts";
import type { CarvedFile } from "./carved-files.ts";
import type { Match } from "./compare.ts";
import type { Shape } from "./shapes.ts";

/** A carved file's bid for a placed file of the match's shape. */
export interface Claim {
  carved: CarvedFile;
  match: Match;
  /** The one copy that the carver's report points to. */
  pinned?: Placed;
}

export interface Assignment {
  /** The winning claim on each credited placed file. */
  credits: Map<Placed, Claim>;
  /** For each carved file that made a claim: the placed file, and whether it was credited or came second. */
  outcomes: Map<CarvedFile, { placed: Placed; match: Match; credited: boolean }>;
}

const RANK = { exact: 2, overlong: 1, partial: 0 };

function better(a: Claim, b: Claim): number {
  return (
    RANK[b.match.status] - RANK[a.match.status] ||
    b.match.recovered - a.match.recovered ||
    Number(b.pinned !== undefined) - Number(a.pinned !== undefined) ||
    Number(b.match.flawless) - Number(a.match.flawless) ||
    a.match.shape.size - b.match.shape.size ||
    a.carved.size - b.carved.size
  );
}

/** The best claims are served first. One carved file credits one placed file, and the reverse. */
export function assign(claims: readonly Claim[]): Assignment {
  const { credits, outcomes }: Assignment = { credits: new Map(), outcomes: new Map() };
  const cursors = new Map<Shape, number>();
  const firstFree = (shape: Shape): Placed | undefined => {
    let index = cursors.get(shape) ?? 0;
    while (credits.has(shape.placements[index])) index++;
    cursors.set(shape, index);
    return shape.placements[index];
  };

  for (const claim of claims.toSorted(better)) {
    const { carved, match, pinned } = claim;
    if (outcomes.get(carved)?.credited) continue;
    const placed = pinned ?? firstFree(match.shape);
    if (placed && !credits.has(placed)) {
      credits.set(placed, claim);
      outcomes.set(carved, { placed, match, credited: true });
    } else if (!outcomes.has(carved)) {
      outcomes.set(carved, { placed: placed ?? match.shape.placements[0], match, credited: false });
    }
  }
  return { credits, outcomes };
}
