import { createCipheriv, createHash } from "node:crypto";
import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RUNTIMES } from "../tools/runtimes.js";
import { asFactor, cli, inMiB, inSeconds, printTable, race, script, timed } from "./measure.js";

const FILES = 10_000;

function noise(name, size) {
  return createCipheriv("aes-256-ctr", createHash("sha256").update(name).digest(), Buffer.alloc(16)).update(
    Buffer.alloc(size),
  );
}

/** What the carver makes of each file, in turn. All files share a header of 1 KiB. */
const FATES = [
  ...Array(5).fill((file) => file),
  (file, junk) => Buffer.concat([file, junk.subarray(0, 3000)]),
  (file) => file.subarray(0, file.length - 5000),
  (file, junk) => Buffer.concat([file.subarray(0, 40_960), junk.subarray(40_960)]),
  (file) => file.subarray(3001, 60_000),
  (file, junk) => Buffer.concat([file.subarray(0, 1024), junk]),
];
const EXPECTED = { exact: 5000, overlong: 1000, partial: 2000, missed: 2000, embedded: 1000, false_positives: 1000 };

export async function score({ dir: parent, runs }) {
  const dir = join(parent, "score");
  for (const folder of ["corpus", "carved"]) mkdirSync(join(dir, folder), { recursive: true });
  const header = noise("header", 1024);
  const read = [join(dir, "i.dd")];
  for (let i = 0; i < FILES; i++) {
    const file = Buffer.concat([header, noise(`file ${i}`, 100_000 + i)]);
    writeFileSync(join(dir, `corpus/${i}.bin`), file);
    read.push(join(dir, `carved/${i}.bin`));
    writeFileSync(read.at(-1), FATES[i % FATES.length](file, noise(`junk ${i}`, file.length)));
  }
  const general = "[general]\nseed = 1\ncorpus = corpus\nunique files = yes\nimage size = 1 GiB";
  writeFileSync(join(dir, "c.conf"), `${general}\n[s]\nfrags file1 = 2\nlayout = 1.1, R:1, 1.2\nrepeat = ${FILES}`);
  timed(cli("node", "generate", "c.conf", "i.dd"), dir);
  const hash = read.reduce((bytes, path) => bytes + statSync(path).size, 0);
  writeFileSync(join(dir, "needs.json"), JSON.stringify({ read, hash, write: 0 }));

  const rows = [["Runtime", "`score`", "Hashing both", "Ratio (target: 3×)", "Peak memory (target: 300 MiB)"]];
  for (const runtime of Object.keys(RUNTIMES)) {
    const { ours, floor } = await race(runs, {
      ours: () => timed(cli(runtime, "score", "i.dd", "carved", "--json"), dir),
      floor: () => timed([...script(runtime, "bench/floor.js"), "needs.json"], dir),
    });
    const { summary } = JSON.parse(ours.stdout).carvers[0];
    for (const [key, count] of Object.entries(EXPECTED)) {
      if (summary[key] !== count) throw new Error(`${key} is ${summary[key]}, not ${count}`);
    }
    rows.push([
      runtime,
      inSeconds(ours.seconds),
      inSeconds(floor.seconds),
      asFactor(ours.seconds / floor.seconds),
      inMiB(ours.memory),
    ]);
  }
  rmSync(dir, { recursive: true });
  printTable("Scoring 10,000 carved files against 1 GiB", rows);
}
