import { readFileSync, rmSync, statfsSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { plan } from "woodblock-ts";
import { RUNTIMES } from "../tools/runtimes.js";
import { asFactor, cli, hashOfFile, inMiB, inSeconds, printTable, race, script, timed } from "./measure.js";

/** The target is a speed-up over Woodblock, on Node. The hash is that of Woodblock's image. */
const WORKLOADS = {
  "large-files": { target: 3, hash: "f5fc94bdd8f5fa69" },
  fillers: { target: 4, hash: "b507d08df7b61937" },
  padded: { target: 10, hash: "c18348235d8c1ca2" },
  "many-files": { target: 60, hash: "df1d3242b0bfba4f" },
  tiny: { target: 1.5, hash: "ae8a59d472c9bdf9" },
};
const RUNTIME_NAMES = Object.keys(RUNTIMES);
const forEachRuntime = (make) => Object.fromEntries(RUNTIME_NAMES.map((runtime) => [runtime, make(runtime)]));

function clean(dir) {
  for (const name of ["o.dd", "o.dd.json"]) rmSync(join(dir, name), { force: true });
}

/** A contender that writes o.dd. Its first image is hashed, outside the timing. */
function writing(dir, command, expected) {
  return async (run) => {
    clean(dir);
    const result = timed(command, dir);
    const hash = run === 0 && expected ? await hashOfFile(join(dir, "o.dd")) : undefined;
    if (hash && hash !== expected) throw new Error(`${command.join(" ")} wrote ${hash}, not ${expected}`);
    return { ...result, hash };
  };
}

/** What no tool can avoid: each file read and hashed once, the other fragments hashed, and all but zeroes written. */
async function needsOf(dir, name) {
  const config = join(dir, `${name}.conf`);
  const corpus = join(dir, /corpus = (.*)/.exec(readFileSync(config, "utf8"))[1]);
  const { regions } = await plan(config);
  const read = [...new Set(regions.flatMap(({ source }) => (source.type === "file" ? join(corpus, source.path) : [])))];
  const total = (test) => regions.reduce((bytes, { source, size }) => bytes + (test(source) ? size : 0), 0);
  const largestZeroes = Math.max(0, ...regions.map(({ source, size }) => (source.label === "Z" ? size : 0)));
  const files = read.reduce((bytes, path) => bytes + statSync(path).size, 0);
  return {
    list: name === "many-files" ? corpus : undefined,
    read,
    hash: files + largestZeroes + total((source) => source.start > 0 || source.label === "R"),
    write: total((source) => source.label !== "Z"),
    output: join(dir, "o.dd"),
  };
}

/** The runtime's start, plus the bare work as if the cores shared it perfectly. */
function floorOf(dir, runtime) {
  clean(dir);
  const result = timed([...script(runtime, "bench/floor.js"), "needs.json"], dir);
  const work = Number(result.stdout);
  return { ...result, seconds: result.seconds - work + work / Math.min(4, availableParallelism()) };
}

export async function generate({ dir, runs, peer }) {
  const rows = [
    ["Workload", "Tool", "Time", "Floor", "Over Woodblock", "Target", "Against Node", "Peak memory", "Image SHA-256"],
  ];
  for (const [name, { target, hash }] of Object.entries(WORKLOADS)) {
    writeFileSync(join(dir, "needs.json"), JSON.stringify(await needsOf(dir, name)));
    const words = ["generate", `${name}.conf`, "o.dd"];
    const results = await race(name === "tiny" ? 7 * runs : runs, {
      ...(peer && { Woodblock: writing(dir, [...peer, ...words], hash) }),
      ...forEachRuntime((runtime) => writing(dir, cli(runtime, ...words), hash)),
      ...Object.fromEntries(RUNTIME_NAMES.map((runtime) => [`${runtime} floor`, () => floorOf(dir, runtime)])),
    });
    for (const tool of [...(peer ? ["Woodblock"] : []), ...RUNTIME_NAMES]) {
      const { seconds, memory, hash: written } = results[tool];
      const [floor, speedUp, behind] = [
        results[`${tool} floor`],
        results.Woodblock?.seconds / seconds,
        seconds / results.node.seconds,
      ];
      const isOther = floor && tool !== "node";
      rows.push([
        name,
        tool,
        inSeconds(seconds),
        floor ? inSeconds(floor.seconds) : "",
        floor && peer ? asFactor(speedUp) : "",
        tool === "node" ? `${target}×${peer ? (speedUp >= target ? " met" : " **missed**") : ""}` : "",
        isOther ? `${asFactor(behind)}${behind > 1.15 ? " **missed**" : ""}` : "",
        inMiB(memory),
        written,
      ]);
    }
  }
  clean(dir);
  printTable("Generating", rows);
}

/** Other ways to write large-files, and verifying it. Each is set against the plain write in the same race. */
export async function modes({ dir, runs }) {
  const { hash } = WORKLOADS["large-files"];
  const rows = [["large-files", ...RUNTIME_NAMES]];
  for (const [column, runtime] of RUNTIME_NAMES.entries()) {
    const writeWith = (...flags) => writing(dir, cli(runtime, "generate", "large-files.conf", "o.dd", ...flags), hash);
    const piped = [
      "bash",
      "-c",
      'set -o pipefail; "$@" | cat > o.dd',
      "-",
      ...cli(runtime, "generate", "large-files.conf", "-"),
    ];
    const results = await race(runs, {
      "`--jobs 1`": writeWith("--jobs", "1"),
      "`--hasher wasm`": writeWith("--hasher", "wasm"),
      "`--checksum`": writeWith("--checksum"),
      "stdout, through a pipe": writing(dir, piped, hash),
      default: writeWith(),
      "`verify`": () => timed(cli(runtime, "verify", "o.dd"), dir),
    });
    for (const [row, [mode, { seconds, memory }]] of Object.entries(results).entries()) {
      rows[row + 1] ??= [mode];
      rows[row + 1][column + 1] =
        `${inSeconds(seconds)}, ${asFactor(seconds / results.default.seconds)}, ${inMiB(memory)}`;
    }
  }
  clean(dir);
  printTable("Other modes: time, against the default, peak memory", rows);
}

export async function tenfold({ dir }) {
  const repeated = (text) => text.replace(/^layout = /gm, "repeat = 10\n$&");
  const rows = [["Workload × 10", "Written to", ...RUNTIME_NAMES]];
  for (const name of Object.keys(WORKLOADS)) {
    const text = repeated(readFileSync(join(dir, `${name}.conf`), "utf8")).replace(/^image size = \d+/m, "$&0");
    writeFileSync(join(dir, "ten.conf"), text);
    const { bavail, bsize } = statfsSync(dir);
    // The folder may be memory, which must not run out.
    const target = (await plan(join(dir, "ten.conf"))).size < 0.6 * bavail * bsize ? "o.dd" : "/dev/null";
    const results = await race(
      1,
      forEachRuntime((runtime) => writing(dir, cli(runtime, "generate", "ten.conf", target))),
    );
    clean(dir);
    rows.push([
      name,
      target === "o.dd" ? "a file" : target,
      ...Object.values(results).map(({ memory }) => inMiB(memory)),
    ]);
  }
  printTable("Peak memory at ten times the size", rows);
}
