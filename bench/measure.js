import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, RUNTIMES } from "../tools/runtimes.js";

// With this variable set, Node parses certificates for 100 ms before it runs any script.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
const GNU_TIME = process.platform === "linux" && existsSync("/usr/bin/time") ? ["/usr/bin/time", "-f", "\n%M"] : [];

/** Deno opens nothing under /dev, and so nothing in /dev/shm, without -A. */
export function script(runtime, path) {
  return [RUNTIMES[runtime], ...(runtime === "deno" ? ["run", "-A"] : []), join(ROOT, path)];
}

export const cli = (runtime, ...words) => [...script(runtime, "bin/woodblock.js"), ...words];

/** One whole process: its wall time in seconds, its peak memory in MiB, and what it printed. */
export function timed(command, cwd) {
  const [program, ...words] = [...GNU_TIME, ...command];
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, words, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error || status !== 0) throw new Error(`${command.join(" ")} failed: ${error ?? stderr}`);
  return {
    seconds,
    memory: GNU_TIME.length > 0 ? Number(stderr.trim().split("\n").at(-1)) / 1024 : Number.NaN,
    stdout,
  };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the contenders in turns, so that a slow minute hits them all. Gives the median time and the highest memory. */
export async function race(runs, contenders) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const [name, contender] of Object.entries(contenders)) samples[name].push(await contender(run));
  }
  const summary = (own) => ({
    ...own[0],
    seconds: median(own.map(({ seconds }) => seconds)),
    memory: Math.max(...own.map(({ memory }) => memory)),
  });
  return Object.fromEntries(Object.entries(samples).map(([name, own]) => [name, summary(own)]));
}

export async function hashOfFile(path) {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex").slice(0, 16);
}

export const inSeconds = (value) => `${value.toFixed(value < 1 ? 3 : 2)} s`;
export const inMiB = (value) => (Number.isNaN(value) ? "-" : `${Math.round(value)} MiB`);
export const asFactor = (value) => `${value.toFixed(value < 10 ? 2 : 1)}×`;

export function printTable(title, rows) {
  const lines = [rows[0], rows[0].map(() => "---"), ...rows.slice(1)].map((row) => `| ${row.join(" | ")} |`);
  console.log(`\n## ${title}\n\n${lines.join("\n")}`);
}
