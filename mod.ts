/**
 * Test images for file carvers, their ground truth, and scores. This entry works on the real file system of Node, Deno
 * or Bun. docs/api.md is the guide.
 *
 * @module
 */

import { setRuntimeHost } from "./src/hosts/current.ts";
import { runtimeFileSystem } from "./src/hosts/runtime.ts";

setRuntimeHost(runtimeFileSystem);

export * from "./src/core.ts";
export { runtimeFileSystem };
