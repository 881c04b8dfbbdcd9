import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { RUNTIMES } from "../../tools/runtimes.js";
import { cliCommand, run } from "../support/cli.js";
import { EXAMPLES, hashOfFile, scratchFolders } from "../support/files.js";

const root = scratchFolders()();

test("image and ground truth are identical across the three runtimes and the three engines", () => {
  const results = Object.keys(RUNTIMES).flatMap((runtime) =>
    ["native", "wasm", "js"].map((hasher) => {
      const name = `${runtime}-${hasher}.dd`;
      const { code, err } = run(
        [...cliCommand(runtime), "generate", join(EXAMPLES, "hard.conf"), name, "--hasher", hasher, "--checksum"],
        root,
      );
      assert.equal(code, 0, err);
      return hashOfFile(join(root, name)) + hashOfFile(join(root, `${name}.json`));
    }),
  );
  assert.deepEqual([results.length, new Set(results).size], [9, 1]);
});

test("the example scripts give the same image on each runtime", () => {
  for (const [script, image] of [
    ["script.js", "script.dd"],
    ["gap-sweep.js", "gap-256.dd"],
  ]) {
    const hashes = Object.entries(RUNTIMES).map(([runtime, program]) => {
      const { code, err } = run(
        [program, ...(runtime === "deno" ? ["run", "-R", "-W"] : []), join(EXAMPLES, script)],
        root,
      );
      assert.equal(code, 0, err);
      return hashOfFile(join(root, image)) + hashOfFile(join(root, `${image}.json`));
    });
    assert.equal(new Set(hashes).size, 1);
  }
});
