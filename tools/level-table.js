// Sums the exact files of an evaluation of the nist suite by level, over all types and seeds, as a Markdown table.
// Usage: node tools/level-table.js DIR
import { readFileSync } from "node:fs";
import { join } from "node:path";

const read = (path) => JSON.parse(readFileSync(join(process.argv[2], path), "utf8"));
const { seeds, carvers } = read("evaluation.json");
const levels = new Map();
for (const seed of seeds) {
  for (const { name, files } of read(`seed-${seed}/score.json`).carvers) {
    for (const { scenario, status, layout } of files) {
      const part = scenario.endsWith("nested") ? (layout === "contiguous" ? ", inner file" : ", outer file") : "";
      const level = scenario.slice(scenario.indexOf(" ") + 1) + part;
      if (!levels.has(level)) levels.set(level, Object.fromEntries(carvers.map((carver) => [carver.name, [0, 0]])));
      levels.get(level)[name][0] += Number(status === "exact");
      levels.get(level)[name][1]++;
    }
  }
}
const names = carvers.map(({ name }) => name);
const rows = [...levels].map(([level, counts]) => [level, ...names.map((name) => counts[name].join(" of "))]);
for (const row of [["Level", ...names], Array(names.length + 1).fill("---"), ...rows]) {
  console.log(`| ${row.join(" | ")} |`);
}
