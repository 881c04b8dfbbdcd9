import { createSHA256 } from "hash-wasm";
import type { Hasher, NewHasher } from "./hasher.ts";

/**
 * A WASM instance owns memory, and thousands of hashes can be open at once. So all hashers take turns on one instance,
 * and one that waits holds only its saved state of about 100 bytes.
 */
export async function loadWasmHasher(): Promise<NewHasher> {
  const core = await createSHA256();
  let loaded: { state?: Uint8Array } | undefined;

  function hasherFrom(state?: Uint8Array): Hasher {
    const own = { state };
    const takeTurn = (): typeof core => {
      if (loaded === own) return core;
      if (loaded) loaded.state = core.save();
      loaded = own;
      return own.state ? core.load(own.state) : core.init();
    };
    return {
      update: (bytes) => void takeTurn().update(bytes),
      copy: () => hasherFrom(takeTurn().save()),
      digest() {
        const hash = takeTurn().digest("hex");
        loaded = undefined;
        return hash;
      },
    };
  }
  return () => hasherFrom();
}
