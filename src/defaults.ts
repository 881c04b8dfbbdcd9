import type { Corpus } from "./corpus/corpus.ts";
import { WoodblockError } from "./errors.ts";
import { Rng } from "./random/rng.ts";

// The only state that scripts share. Configs never touch it.
let rng: Rng | undefined;
let corpus: Corpus | undefined;

export function defaultRng(): Rng {
  rng ??= new Rng();
  return rng;
}

export function defaultCorpusIfSet(): Corpus | undefined {
  return corpus;
}

export function defaultCorpus(): Corpus {
  if (!corpus) throw new WoodblockError('No corpus is set: call corpus("path/to/folder") first');
  return corpus;
}

export function setDefaultCorpus(next: Corpus): Corpus {
  corpus = next;
  return next;
}

/** Restarts the default `Rng` from a seed in 0 to 2^32 − 1. */
export function seed(value: number): void {
  defaultRng().restart(value);
}

/** The default `Rng`'s seed: a random one until `seed` is called. */
export function getSeed(): number {
  return defaultRng().seed;
}
