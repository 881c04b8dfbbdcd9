import { printable } from "../text/quote.ts";
import { visualize } from "../viewer/visualize.ts";
import type { Arguments } from "./arguments.ts";
import { prepareOutput, save } from "./save.ts";
import { spareSources } from "./sources.ts";
import { print, say } from "./terminal.ts";

export async function run(args: Arguments): Promise<undefined> {
  const [truth] = args.positional;
  const image = args.text("image");
  const imageBeside = truth.replace(/\.json$/, "");
  const path = args.text("output") ?? `${image ?? imageBeside}.html`;
  const inputs = { "the ground truth": truth, "the image": image, "the ground truth's image": imageBeside };
  const output = path === "-" ? undefined : prepareOutput(path, inputs);
  await spareSources(output, truth);
  const text = await visualize(truth, { image, format: /\.svg$/i.test(path) ? "svg" : "html" });
  if (!output) return void (await print([text]));
  await save(output, text);
  const line = printable(`Wrote ${path}`);
  await (output.inPlace ? say(line) : print([line]));
}
