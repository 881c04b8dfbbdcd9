const fs = process.getBuiltinModule("node:fs");

const READ_CHUNK = 256 * 1024;
/** Keeps single writes far below the 2 GiB that some runtimes mishandle. */
const LARGEST_WRITE = 2 ** 26;

/** Opening and writing wait off the main thread, because a pipe can hold either up for ever. */
function call(start: (done: (error: Error | null, result: number) => void) => void): Promise<number> {
  return new Promise((resolve, reject) => start((error, result) => (error ? reject(error) : resolve(result))));
}

export async function writeAll(fd: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) {
    try {
      at += await call((done) => fs.write(fd, bytes, at, Math.min(LARGEST_WRITE, bytes.length - at), null, done));
    } catch (error) {
      // An inherited pipe may be non-blocking, and full.
      if ((error as { code?: string }).code !== "EAGAIN") throw error;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }
}

/** Holds one descriptor, and closes it when told to or when a use of it fails. */
function descriptor(path: string, flags: string) {
  let fd: number | undefined;
  const close = (): void => {
    const open = fd;
    fd = undefined;
    if (open !== undefined) fs.closeSync(open);
  };
  const use = async <T>(action: (fd: number) => Promise<T> | T): Promise<T> => {
    try {
      fd ??= await call((done) => fs.open(path, flags, done));
      return await action(fd);
    } catch (error) {
      close();
      throw error;
    }
  };
  return { use, close };
}

export function readStream(
  path: string,
  start = 0,
  end: number = Number.POSITIVE_INFINITY,
): ReadableStream<Uint8Array> {
  const file = descriptor(path, "r");
  let position = start;
  let pulling: Promise<void> | undefined;
  return new ReadableStream(
    {
      pull(controller) {
        pulling = file.use(async (fd) => {
          const chunk = new Uint8Array(Math.min(READ_CHUNK, end - position));
          // From the start no position is needed, so a pipe can be read too.
          const at = start === 0 ? null : position;
          const size = chunk.length && (await call((done) => fs.read(fd, chunk, 0, chunk.length, at, done)));
          position += size;
          if (size > 0) return controller.enqueue(chunk.subarray(0, size));
          file.close();
          controller.close();
        });
        return pulling;
      },
      async cancel() {
        await pulling?.catch(() => {});
        file.close();
      },
    },
    { highWaterMark: 0 },
  );
}

export function writeStream(path: string): WritableStream<Uint8Array> {
  const file = descriptor(path, "w");
  return new WritableStream({
    start: () => file.use(() => {}),
    write: (chunk) => file.use((fd) => writeAll(fd, chunk)),
    close: file.close,
    abort: file.close,
  });
}
