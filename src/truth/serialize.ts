import type { GroundTruth } from "./types.ts";

/** An object's JSON without its closing brace, ready for one more member. */
function opened(object: object): string {
  return JSON.stringify(object).slice(0, -1);
}

function comma(index: number): string {
  return index === 0 ? "" : ",";
}

/** The ground truth as JSON with a line per file and per fragment, so that it can be read, diffed and searched. */
export function* truthText({ scenarios, ...head }: GroundTruth): Generator<string> {
  yield "{\n";
  for (const [key, value] of Object.entries(head)) yield `  "${key}": ${JSON.stringify(value)},\n`;
  yield '  "scenarios": [';
  for (const [s, { files, ...scenario }] of scenarios.entries()) {
    yield `${comma(s)}\n    ${opened(scenario)},"files":[`;
    for (const [f, { fragments, ...file }] of files.entries()) {
      yield `${comma(f)}\n      ${opened(file)},"fragments":[`;
      for (const [n, fragment] of fragments.entries()) yield `${comma(n)}\n        ${JSON.stringify(fragment)}`;
      yield "]}";
    }
    yield "\n    ]}";
  }
  yield "\n  ]\n}\n";
}
