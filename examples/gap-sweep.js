// One image per gap size, with a generator of our own in the gap, and no state shared between the images.
import { Corpus, FillerFragment, Image, Rng, Scenario } from "woodblock-ts";

const countUp = { name: "counter", generate: (size) => Uint8Array.from({ length: size }, (_, i) => i) };

for (const blocks of [1, 16, 256]) {
  const rng = new Rng(1);
  const [file] = new Corpus(new URL("corpus", import.meta.url), { rng }).drawFiles({ pattern: "**/*.jpg" });
  const [head, tail] = file.fragmentEvenly(2);
  const scenario = new Scenario(`gap of ${blocks}`).add([
    head,
    new FillerFragment(blocks * 512, countUp, { rng }),
    tail,
  ]);
  await new Image({ rng }).add(scenario).write(`gap-${blocks}.dd`);
  console.log(`Wrote gap-${blocks}.dd with ${file.path}`);
}
