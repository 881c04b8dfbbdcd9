// Compiles the sources into dist/, from nothing, so that no removed module lingers there.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const require = createRequire(import.meta.url);
const manifest = require.resolve("typescript/package.json");

rmSync(join(root, "dist"), { recursive: true, force: true });
try {
  execFileSync(process.execPath, [join(dirname(manifest), require(manifest).bin.tsc)], { cwd: root, stdio: "inherit" });
} catch {
  process.exitCode = 1;
}
