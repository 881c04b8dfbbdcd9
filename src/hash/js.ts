import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Hasher } from "./hasher.ts";

function wrap(hash: ReturnType<typeof sha256.create>): Hasher {
  return {
    update: (bytes) => void hash.update(bytes),
    copy: () => wrap(hash.clone()),
    digest: () => bytesToHex(hash.digest()),
  };
}

export function newJsHasher(): Hasher {
  return wrap(sha256.create());
}
