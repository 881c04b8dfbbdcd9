import { printable } from "./quote.ts";

const WIDE = /[\p{Script=Han}\p{Script=Hangul}\u3040-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;

function width(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{Mark}/gu, "").replace(WIDE, "  ")].length;
}

/** Lines of aligned columns. `align` has an `l` or an `r` per column, and its last letter serves the rest. */
export function table(rows: readonly (readonly string[])[], align = "l"): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, width(cell));
  }
  const pad = (cell: string, column: number): string => {
    const space = " ".repeat(widths[column] - width(cell));
    return (align[column] ?? align.at(-1)) === "r" ? space + cell : cell + space;
  };
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}
