import { count, grouped, ratio } from "../text/numbers.ts";
import type { FileScore, Origin, Summary } from "./types.ts";

// The words for scores, shared by the terminal and the page.

export function describeFile(file: FileScore): string {
  const { status, recovered_bytes: recovered, present_bytes: present, first_wrong_byte: wrong } = file;
  const doubt = file.ambiguous ? " (ambiguous)" : "";
  if (status !== "partial") return status + doubt;
  if (file.all_present_recovered) return `partial, all that is there${doubt}`;
  const percent = Math.floor((1000 * recovered) / present) / 10;
  return `partial ${percent}%, wrong at ${grouped(wrong ?? 0)}${doubt}`;
}

export function describeOrigin({ kind, bytes, source, ambiguous }: Origin): string {
  return `${count(bytes, "byte")} ${ambiguous ? "perhaps " : ""}from a ${kind === "stale" ? "stale copy of" : "decoy cut from"} ${source}`;
}

export const SUMMARY_ROWS: [label: string, cell: (summary: Summary) => string][] = [
  ["Placed files", ({ files }) => grouped(files)],
  ["  exact", ({ exact }) => grouped(exact)],
  ["  overlong", ({ overlong }) => grouped(overlong)],
  ["  partial", ({ partial }) => grouped(partial)],
  ["  missed", ({ missed }) => grouped(missed)],
  ["Carved files", (summary) => grouped(summary.carved_files)],
  ["  matches", ({ files, missed }) => grouped(files - missed)],
  ["  duplicates", ({ duplicates }) => grouped(duplicates)],
  ["  embedded", ({ embedded }) => grouped(embedded)],
  ["  false positives", (summary) => grouped(summary.false_positives)],
  ["Flagged as broken", (summary) => grouped(summary.flagged_broken)],
  ["Precision", ({ precision }) => ratio(precision)],
  ["Recall", ({ recall }) => ratio(recall)],
  ["F-measure", (summary) => ratio(summary.f_measure)],
  ["Exact share", (summary) => ratio(summary.exact_share)],
  ["DFRWS 2007 points", (summary) => `${grouped(summary.dfrws_score)} of ${grouped(summary.dfrws_max)}`],
];
