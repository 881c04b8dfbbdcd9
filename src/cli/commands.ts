import type { Arguments } from "./arguments.ts";

/** Runs a command. The result is the exit code; nothing means 0. */
export type Run = (args: Arguments) => Promise<number | undefined>;

export interface CommandSpec {
  usage: string;
  summary: string;
  options: [flags: string, help: string][];
  examples: string[];
  /** A command's code is loaded only when it runs. */
  load(): Promise<{ run: Run }>;
}

const SEED: [string, string] = ["--seed <n>", "Use this seed, from 0 to 4294967295, instead of the config's"];
const COMPAT: [string, string] = ["--compat <woodblock>", "Reproduce Woodblock's intertwining order"];
const TRUTH: [string, string] = ["--truth <path>", "The ground truth (default: IMAGE.json)"];
const JSON_OUTPUT: [string, string] = ["--json", "Print JSON"];
const HTML: [string, string] = ["--html <path>", "Also write the report as one offline page"];
const EXCLUDE: [string, string] = [
  "--exclude <pattern>",
  "Leave out files, as a config's `exclude` does; can be repeated",
];

export const COMMANDS: CommandSpec[] = [
  {
    usage: "generate <config> <image>",
    summary: "Write an image and its ground truth; IMAGE - is stdout",
    options: [
      SEED,
      COMPAT,
      ["--truth <path>", "Where the ground truth goes (default: IMAGE.json)"],
      ["--checksum", "Also record the whole image's SHA-256"],
      ["--visualize", "Also write IMAGE.html"],
      ["--hasher <engine>", "SHA-256 engine: auto, wasm, native or js (default: auto)"],
      ["--jobs <n>", "Threads (default: by the image's size, up to 4)"],
      ["-q, --quiet", "No progress bar and no summary"],
    ],
    examples: [
      "generate examples/demo.conf demo.dd",
      "generate case.conf case-7.dd --seed 7 --checksum",
      "generate case.conf - --truth case.dd.json | gzip > case.dd.gz",
    ],
    load: () => import("./generate.ts"),
  },
  {
    usage: "plan <config>",
    summary: "Show a config's layout and size, and write nothing",
    options: [SEED, COMPAT, JSON_OUTPUT],
    examples: ["plan examples/demo.conf"],
    load: () => import("./plan.ts"),
  },
  {
    usage: "verify <image>",
    summary: "Check an image against its ground truth",
    options: [TRUTH, ["--corpus <dir>", "Also check that the corpus files still match"], JSON_OUTPUT],
    examples: ["verify demo.dd --corpus examples/corpus"],
    load: () => import("./verify.ts"),
  },
  {
    usage: "score <image> <...dirs>",
    summary: "Score carvers' output folders; NAME=DIR labels one",
    options: [
      TRUTH,
      JSON_OUTPUT,
      ["--csv", "Print a CSV row per carver and placed file"],
      HTML,
      ["--min-recall <ratio>", "Exit 1 if a carver's recall is lower"],
      ["--min-precision <ratio>", "Exit 1 if a carver's precision is lower"],
      ["--baseline <path>", "Exit 1 if a file came back worse than in this earlier --json output"],
    ],
    examples: [
      "score demo.dd photorec=recovered foremost=output",
      "score demo.dd out --baseline earlier.json --min-recall 0.8",
    ],
    load: () => import("./score.ts"),
  },
  {
    usage: "evaluate <config>",
    summary: "Generate, run carvers and score them, over several seeds",
    options: [
      ["--carver <carver>", "photorec, foremost, scalpel or 'NAME=COMMAND {image} {out}'; can be repeated"],
      ["--seeds <seeds>", "Such as 1..10 or 3,5,8 (default: the config's seed)"],
      ["-o, --output <dir>", "A new folder for the images, carved files and scores"],
      ["--timeout <seconds>", "The time limit for each run of a carver (default: 600)"],
      COMPAT,
      JSON_OUTPUT,
      HTML,
      ["-q, --quiet", "No line for each run"],
    ],
    examples: [
      "evaluate nist.conf --carver photorec --carver foremost --seeds 1..10 -o results",
      "evaluate nist.conf --carver 'mine=./carve {image} {out}' -o results --html report.html",
    ],
    load: () => import("./evaluate.ts"),
  },
  {
    usage: "suite [name]",
    summary: "Write a standard suite as a config; with no name, list them",
    options: [
      ["--corpus <dir>", "The files to build it from"],
      ["-o, --output <path>", "The config to write"],
      ["--seed <n>", "Chooses the files, and goes into the config (default: random)"],
      ["--type <extension>", "For nist and bifragment: only this file type"],
      EXCLUDE,
    ],
    examples: ["suite", "suite nist --corpus examples/corpus -o nist.conf --seed 1"],
    load: () => import("./suite.ts"),
  },
  {
    usage: "corpus <dir>",
    summary: "Show a corpus's types, sizes, duplicates and fingerprint",
    options: [EXCLUDE, JSON_OUTPUT],
    examples: ["corpus examples/corpus --exclude .DS_Store"],
    load: () => import("./corpus.ts"),
  },
  {
    usage: "export <truth>",
    summary: "Print a ground truth as DFXML or CSV",
    options: [
      ["--format <format>", "dfxml, csv (a row per fragment) or blocks (a row per block)"],
      ["-o, --output <path>", "Write to this file instead"],
    ],
    examples: ["export demo.dd.json --format dfxml -o demo.xml"],
    load: () => import("./export.ts"),
  },
  {
    usage: "visualize <truth>",
    summary: "Write an offline page, or an SVG figure, of an image",
    options: [
      ["-i, --image <path>", "The image for the hex view; up to 16 MiB is embedded"],
      ["-o, --output <path>", "A name that ends in .svg gives a figure (default: IMAGE.html)"],
    ],
    examples: ["visualize demo.dd.json -i demo.dd", "visualize demo.dd.json -o layout.svg"],
    load: () => import("./visualize.ts"),
  },
];
