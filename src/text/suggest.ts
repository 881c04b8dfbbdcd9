/** Edits, a swap of neighbours counting as one, that turn `a` into `b`. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The end of an error message that offers the nearest choice, or `""` when none is near. */
export function didYouMean(word: string, choices: Iterable<string>): string {
  let best: string | undefined;
  let bound = Math.min(3, Math.ceil(word.length / 3)) + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - word.length) >= bound) continue;
    const edits = distance(word.toLowerCase(), choice.toLowerCase());
    if (edits < bound) [best, bound] = [choice, edits];
  }
  return best === undefined ? "" : `; did you mean \`${best}\`?`;
}
