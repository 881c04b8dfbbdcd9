import { csvRow } from "../text/csv.ts";
import { grouped, ratio } from "../text/numbers.ts";
import { printable } from "../text/quote.ts";
import { table } from "../text/table.ts";
import { describeFile, describeOrigin, SUMMARY_ROWS } from "./describe.ts";
import { bytesFrom } from "./metrics.ts";
import type { CarverScore, FileScore, GroupMetrics, ScoreReport } from "./types.ts";

/** Longer lists are cut on the terminal. `--csv` and `--json` have every row. */
const MOST_ROWS = 100;

function section(title: string, lines: string[], headLines = 1): string[] {
  if (lines.length <= headLines) return [];
  const hidden = lines.length - headLines - MOST_ROWS;
  const more = hidden > 0 ? [`… and ${grouped(hidden)} more, which --json lists`] : [];
  return ["", title, ...[...lines.slice(0, headLines + MOST_ROWS), ...more].map((line) => `  ${line}`)];
}

function groupTable(carvers: readonly CarverScore[], key: "by_layout" | "by_type" | "by_scenario"): string[] {
  const cell = ({ exact, files, precision, recall }: GroupMetrics): string =>
    `${exact}/${files}  ${ratio(precision)}  ${ratio(recall)}`;
  const rows = carvers[0][key].map(({ name }, row) => [
    name,
    ...carvers.map((carver) => `  ${cell(carver[key][row])}`),
  ]);
  return table([["", ...carvers.map(({ name }) => name)], ...rows], "lr");
}

function notExact(carvers: readonly CarverScore[]): string[] {
  const rows = carvers[0].files.flatMap(({ scenario, path }, row) => {
    const results = carvers.map(({ files }) => files[row]);
    return results.every((file) => file.status === "exact" && !file.ambiguous)
      ? []
      : [[scenario, path, ...results.map(describeFile)]];
  });
  return table([["Scenario", "File", ...carvers.map(({ name }) => name)], ...rows]);
}

function remarks({ name, carved, files }: CarverScore): string[] {
  const paths = new Map(files.map(({ id, path }) => [id, path]));
  return carved.flatMap(({ path, kind, file_id: id, flag, origins }) => {
    const notes = origins.map(describeOrigin);
    if (kind === "embedded") {
      notes.unshift(`${flag === "thumbnail" ? "a thumbnail " : ""}embedded in ${paths.get(id ?? "")}`);
    }
    return notes.length === 0 ? [] : printable(`${name}: ${path}: ${notes.join("; ")}`);
  });
}

/** The report for a terminal: details first, so that the summary is what stays on the screen. */
export function scoreTables({ carvers }: ScoreReport): string[] {
  const ambiguous = carvers.some(({ summary }) => summary.ambiguous > 0)
    ? ["", "Ambiguous: the content was placed more than once, and the carver does not say which copy it carved."]
    : [];
  const summary = SUMMARY_ROWS.map(([label, cell]) => [label, ...carvers.map((carver) => cell(carver.summary))]);
  return [
    ...section("Embedded content, decoys and stale copies", carvers.flatMap(remarks), 0),
    ...section("Files that not every carver got exactly", notExact(carvers)),
    ...ambiguous,
    ...section("By scenario (exact files, precision, recall)", groupTable(carvers, "by_scenario")),
    ...section("By type (exact files, precision, recall)", groupTable(carvers, "by_type")),
    ...section("By layout (exact files, precision, recall)", groupTable(carvers, "by_layout")),
    "",
    ...table([["", ...carvers.map(({ name }) => name)], ...summary], "lr"),
  ].slice(1);
}

const CSV_COLUMNS: (keyof FileScore)[] = [
  "scenario",
  "path",
  "id",
  "type",
  "layout",
  "image_offset",
  "size",
  "present_bytes",
  "status",
  "recovered_bytes",
  "first_wrong_byte",
  "all_present_recovered",
  "carved",
  "ambiguous",
];

/** One row per carver and placed file. */
export function* scoreCsv({ carvers }: ScoreReport): Generator<string> {
  yield csvRow(["carver", ...CSV_COLUMNS, "decoy_bytes", "stale_bytes"]);
  for (const { name, files, carved } of carvers) {
    const origins = new Map(carved.map((file) => [file.path, file.origins]));
    for (const file of files) {
      const own = origins.get(file.carved ?? "") ?? [];
      const lured = [bytesFrom(own, "decoy"), bytesFrom(own, "stale")];
      yield csvRow([name, ...CSV_COLUMNS.map((column) => file[column]), ...lured]);
    }
  }
}
