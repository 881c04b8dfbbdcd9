import type { Original } from "./types.ts";

const LABELS = new Map([
  ["random", "R"],
  ["zeroes", "Z"],
  ["decoy", "D"],
  ["text", "T"],
  ["text16", "T16"],
]);

/** A filler as a config writes it. `copied` is the label of the fragment that a stale copy repeats. */
export function fillerLabel({ path, prefix }: Original, copied?: string): string {
  if (copied !== undefined) return `S:${copied}`;
  return prefix === undefined ? (LABELS.get(path) ?? path) : `X:${prefix}`;
}

/** A filler in words, with the corpus bytes that it was taken from. */
export function describeFiller({ path, sources }: Pick<Original, "path" | "sources">): string {
  if (!sources?.length) return path;
  const [first] = sources;
  const more = sources.length > 1 ? ` and ${sources.length - 1} more` : "";
  return `${path === "stale" ? "stale copy of" : `${path} from`} ${first.path} [${first.start}, ${first.end})${more}`;
}
