import { Rng } from "../random/rng.ts";

// Stored configs depend on these words and on the draws below: change neither.
const WORDS = (
  "the of and to in a is that for it was on with as at by from this be have not are but they we had which one all " +
  "there their been when will more would about into than them only over after before under between through during " +
  "report meeting office budget project letter number morning evening station market garden river bridge window " +
  "table paper record account summer winter village harbour journey weather question answer reason matter company " +
  "send read write keep bring check open close follow arrive agree expect explain remain return decide mention " +
  "early late small large quiet recent usual several other another again often almost already perhaps together"
).split(" ");

/** Endless paragraphs of English words in ASCII, the same for the same seed. */
export function* paragraphs(seed: number): Generator<string, never> {
  const rng = new Rng(seed);
  for (;;) {
    let text = "";
    for (let sentences = rng.between(2, 6); sentences > 0; sentences--) {
      let sentence = "";
      for (let words = rng.between(5, 16); words > 0; words--) sentence += ` ${WORDS[rng.word() % WORDS.length]}`;
      text += `${sentence[1].toUpperCase()}${sentence.slice(2)}.${sentences > 1 ? " " : "\n"}`;
    }
    yield text;
  }
}
