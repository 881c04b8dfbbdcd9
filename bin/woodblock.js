#!/usr/bin/env node
// Bun gets the sources, because `bun add` of a git address builds nothing.
try {
  await import(globalThis.Bun ? "../cli.ts" : "../dist/bundle/cli.js");
} catch (error) {
  if (error?.code !== "ERR_MODULE_NOT_FOUND") throw error;
  console.error(
    "woodblock: it is not built. Run `npm ci` in its folder or, after `bun add`, use `bunx --bun woodblock`",
  );
  process.exitCode = 1;
}
