import { checkOptions } from "../arguments.ts";
import { sum } from "../collections.ts";
import { Corpus } from "../corpus/corpus.ts";
import { WoodblockError } from "../errors.ts";
import { hashContent } from "../fragments/content.ts";
import { loadHasher } from "../hash/engines.ts";
import { host } from "../hosts/current.ts";
import type { FileSystem } from "../hosts/file-system.ts";
import { requireKind } from "../io/access.ts";
import { withReader } from "../io/reader.ts";
import { type PathLike, toPath } from "../paths.ts";
import { count } from "../text/numbers.ts";
import { quote } from "../text/quote.ts";
import { checkImage, type VerifyReport } from "./check-image.ts";
import { describeFiller } from "./labels.ts";
import { type Model, toModel } from "./model.ts";
import { type TruthLike, toTruth, truthFor } from "./read.ts";
import type { Original } from "./types.ts";

export interface VerifyOptions {
  /** By default, the image's path with `.json` added. */
  truth?: TruthLike;
  /** Also checks that the files in this folder are still those that the image was made from. */
  corpus?: PathLike;
  fs?: FileSystem;
}

/** Fails with the reason when the corpus no longer gives the original's bytes. */
async function checkSource(corpus: Corpus, original: Original): Promise<void> {
  const { type, path, size, sha256, sources = [{ path, start: 0, end: size }] } = original;
  const ranges = sources.map(({ path, start, end }) => ({ ref: corpus.refOf(path), start, end }));
  const fits =
    ranges.every(({ ref, start, end }) => start < end && (type === "file" ? end === ref.size : end <= ref.size)) &&
    sum(ranges, ({ start, end }) => end - start) === size;
  if (fits && (await hashContent({ kind: "ranges", ranges }, size)) === sha256) return;
  const what =
    type === "file" ? `The corpus file ${quote(path)}` : `The source of the ${quote(describeFiller(original))}`;
  throw new WoodblockError(`${what} has changed`);
}

async function checkCorpus(corpus: Corpus, { placed }: Model, report: VerifyReport): Promise<void> {
  const seen = new Set<string>();
  let elsewhere = 0;
  for (const { original } of placed) {
    const key = `${original.sha256}${original.path}`;
    if ((original.type === "filler" && !original.sources) || seen.has(key)) continue;
    seen.add(key);
    if (original.corpus !== undefined) {
      elsewhere++;
      continue;
    }
    if (original.type === "file") report.checked.corpus_files++;
    try {
      await checkSource(corpus, original);
    } catch (error) {
      if (!(error instanceof WoodblockError)) throw error;
      report.problems.push({ kind: "corpus", message: error.message, path: original.path, id: original.id });
    }
  }
  if (elsewhere > 0) report.unchecked.push(`${count(elsewhere, "file")} from another corpus`);
}

/** Checks an image against its ground truth. Damage is reported in the result; only unreadable input is an error. */
export async function verify(image: PathLike, options: VerifyOptions = {}): Promise<VerifyReport> {
  checkOptions("verify", options, ["truth", "corpus", "fs"]);
  const [path, fs] = [toPath(image), host(options.fs)];
  const { size } = requireKind(fs, path, "file", "image");
  const corpus = options.corpus === undefined ? undefined : new Corpus(options.corpus, { fs });
  const model = toModel(await toTruth(truthFor(path, options.truth, fs), fs));
  const newHasher = await loadHasher(fs);
  const report = await withReader(fs, path, (reader) => checkImage({ model, image: reader, size, newHasher }));
  if (corpus) await checkCorpus(corpus, model, report);
  else report.unchecked.push("the corpus files, as no corpus was given");
  return { ...report, ok: report.problems.length === 0 };
}
