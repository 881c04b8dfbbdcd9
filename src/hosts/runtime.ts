import { bunFileSystem } from "./bun.ts";
import { denoFileSystem } from "./deno.ts";
import type { FileSystem } from "./file-system.ts";
import { nodeFileSystem } from "./node.ts";

/** The real file system, through the host of the running runtime. */
export const runtimeFileSystem: FileSystem =
  "Deno" in globalThis ? denoFileSystem() : "Bun" in globalThis ? bunFileSystem() : nodeFileSystem();
