import { sinkFor } from "./descriptor-streams.ts";
import type { FileSystem } from "./file-system.ts";
import { nodeFileSystem } from "./node.ts";

interface DenoWriter {
  write(bytes: Uint8Array): Promise<number>;
}

/** The part of the `Deno` namespace that is used here. */
interface DenoApi {
  permissions: { querySync(permission: { name: "sys"; kind: "statfs" }): { state: string } };
  open(path: string, options: { write: true; create: true; truncate: true }): Promise<DenoWriter & { close(): void }>;
  stdout: DenoWriter;
}

const deno = (): DenoApi => Reflect.get(globalThis, "Deno");

// Deno's `node:fs` writes on the main thread, so a stalled pipe would keep Ctrl-C from getting through.
function writeStream(path: string): WritableStream<Uint8Array> {
  return sinkFor(async () => {
    const file = await deno().open(path, { write: true, create: true, truncate: true });
    return { write: (bytes) => file.write(bytes), close: () => file.close() };
  });
}

export function writeDenoStdout(bytes: Uint8Array): Promise<number> {
  return deno().stdout.write(bytes);
}

/** The real file system on Deno. `-R -W` is enough: free space is checked only where `--allow-sys` grants it. */
export function denoFileSystem(): FileSystem {
  const base = nodeFileSystem();
  // Asking without the permission would put a prompt before the user.
  const mayAsk = (): boolean => deno().permissions.querySync({ name: "sys", kind: "statfs" }).state === "granted";
  return { ...base, write: writeStream, freeSpace: (folder) => (mayAsk() ? base.freeSpace?.(folder) : undefined) };
}
