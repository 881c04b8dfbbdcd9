import type { FileSystem } from "./file-system.ts";
import { nodeFileSystem } from "./node.ts";

interface DenoPermissions {
  permissions: { querySync(permission: { name: "sys"; kind: "statfs" }): { state: string } };
}

/** The real file system on Deno. `-R -W` is enough: free space is checked only where `--allow-sys` grants it. */
export function denoFileSystem(): FileSystem {
  const base = nodeFileSystem();
  const { permissions } = Reflect.get(globalThis, "Deno") as DenoPermissions;
  return {
    ...base,
    // Asking without the permission would put a prompt before the user.
    freeSpace: (folder) =>
      permissions.querySync({ name: "sys", kind: "statfs" }).state === "granted" ? base.freeSpace?.(folder) : undefined,
  };
}
