// Builds an image without a config. Run it with one of:
//   node examples/script.js
//   deno run -R -W examples/script.js
//   bun examples/script.js
import { corpus, drawFiles, Image, RandomDataFragment, Scenario, seed, ZeroesFragment } from "woodblock-ts";

corpus(new URL("corpus", import.meta.url));
seed(123);
const files = drawFiles({ numberOfFiles: 2 });
const a = files[0].fragmentRandomly(3);
const b = files[1].fragmentEvenly(2);

const scenario = new Scenario("First scenario");
scenario.add([a[1], new ZeroesFragment(1024), b[0], a[2], new RandomDataFragment(512), a[0], b[1]]);

const image = new Image({ blockSize: 512 });
image.add(scenario);
const truth = await image.write("script.dd");
console.log(`Wrote script.dd and script.dd.json: ${truth.image_size} bytes, seed ${truth.seed}`);
