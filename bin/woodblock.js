#!/usr/bin/env node
// Goes through the package's exports, which give Bun the sources and the other runtimes the build.
try {
  await import("woodblock-ts/cli");
} catch (error) {
  if (error?.code !== "ERR_MODULE_NOT_FOUND") throw error;
  console.error(
    "woodblock: it is not built. Run `npm ci` in its folder or, after `bun add`, use `bunx --bun woodblock`",
  );
  process.exitCode = 1;
}
