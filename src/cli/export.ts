import { EXPORT_FORMATS, exportChunks } from "../truth/export.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { prepareOutput, save } from "./save.ts";
import { spareSources } from "./sources.ts";
import { printChunks } from "./terminal.ts";

export async function run(args: Arguments): Promise<undefined> {
  const [truth] = args.positional;
  const [format, path = "-"] = [args.choice("format", EXPORT_FORMATS), args.text("output")];
  if (!format) throw new UsageError(`--format is missing: ${EXPORT_FORMATS.join(" or ")}`);
  const inputs = { "the ground truth": truth, "the image": truth.replace(/\.json$/, "") };
  const output = path === "-" ? undefined : prepareOutput(path, inputs);
  await spareSources(output, truth);
  const chunks = await exportChunks(truth, format);
  await (output ? save(output, chunks) : printChunks(chunks));
}
