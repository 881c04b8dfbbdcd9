/** What an id is made from: the seed, and how many files and fillers came before under it. */
export interface Identity {
  seed: number;
  serial: number;
}

/** MurmurHash3's finaliser: a one-to-one scramble of 32 bits. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/**
 * A version 4 UUID as 32 hex digits. Ids must be distinct and repeatable but not secret, so no hash engine is loaded
 * for them. `attempt` gives another id to an object whose first is taken.
 */
export function idOf({ seed, serial }: Identity, attempt = 0): string {
  const words = [seed | 0, serial | 0, attempt, 0x776f6f64];
  for (let round = 0; round < 12; round++) {
    words[round & 3] ^= scramble((words[(round + 3) & 3] + Math.imul(round + 1, 0x9e3779b9)) | 0);
  }
  words[1] = (words[1] & ~0xf000) | 0x4000;
  words[2] = (words[2] & 0x3fffffff) | 0x80000000;
  return words.map((w) => BYTES[w >>> 24] + BYTES[(w >>> 16) & 255] + BYTES[(w >>> 8) & 255] + BYTES[w & 255]).join("");
}
