import { closeSync, ftruncateSync, mkdirSync, openSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, inMiB, inSeconds, printTable, race, timed } from "./measure.js";

const general = (corpus) => `[general]\nseed = 1\ncorpus = ${corpus}\n`;

/** Folders of a thousand small files each. They are sparse, so that a million fit into memory. */
function smallFiles(dir, count) {
  for (let i = 0; i < count; i++) {
    const folder = join(dir, `small-${count}/${Math.floor(i / 1000)}`);
    if (i % 1000 === 0) mkdirSync(folder, { recursive: true });
    const fd = openSync(join(folder, `${i}.bin`), "w");
    ftruncateSync(fd, 1100 + (i % 5000));
    closeSync(fd);
  }
  return `small-${count}`;
}

const SERIES = {
  "corpus files, 200 drawn": {
    counts: [25_000, 50_000, 100_000, 1_000_000],
    config: (count, dir) =>
      `${general(smallFiles(dir, count))}[s]\nfrags file1 = 2\nlayout = 1.1, R, 1.2\nrepeat = 200`,
  },
  "fragments, in scenarios of five": {
    counts: [25_000, 50_000, 100_000],
    config: (count) =>
      `${general("documents")}[s]\nfrags file1 = 3\nlayout = 1.2, R:1, 1.1, Z:1, 1.3\nrepeat = ${count / 5}`,
  },
  "intertwined files, of 20 fragments each": {
    counts: [1250, 2500, 5000],
    config: (count) =>
      `${general("documents")}block size = 128\n[s]\nlayout = intertwine\nnum files = ${count}\nmin frags = 20\nmax frags = 20`,
  },
};

/** Time is linear when the time per item does not grow with the count. */
export async function scaling({ dir, runs }) {
  const rows = [["What grows", "Count", "Time", "Per item", "Peak memory"]];
  for (const [what, { counts, config }] of Object.entries(SERIES)) {
    const contenders = counts.map((count) => {
      writeFileSync(join(dir, `${count}.conf`), config(count, dir));
      return [count, () => timed(cli("node", "generate", `${count}.conf`, "o.dd"), dir)];
    });
    for (const [count, { seconds, memory }] of Object.entries(await race(runs, Object.fromEntries(contenders)))) {
      rows.push([
        what,
        Number(count).toLocaleString("en"),
        inSeconds(seconds),
        `${((1e6 * seconds) / count).toFixed(1)} µs`,
        inMiB(memory),
      ]);
      rmSync(join(dir, `small-${count}`), { recursive: true, force: true });
    }
  }
  printTable("Growth, on Node", rows);
}
