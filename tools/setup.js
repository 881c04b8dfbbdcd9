// Makes a checkout ready to run: installs the packages if they are missing, and builds.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./runtimes.js";

// `npm ci` ends by building.
const words = existsSync(join(ROOT, "node_modules/.package-lock.json"))
  ? ["run", "--silent", "build"]
  : ["ci", "--include=dev"];
process.exitCode =
  spawnSync("npm", words, { cwd: ROOT, stdio: "inherit", shell: process.platform === "win32" }).status ?? 1;
