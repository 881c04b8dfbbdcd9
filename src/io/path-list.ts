const PER_CHUNK = 32;

/** A growing list of paths. A million strings cost over 100 MiB; joined by the dozens, a quarter of that. */
export class PathList implements Iterable<string> {
  readonly #chunks: string[] = [];
  #tail: string[] = [];

  push(path: string): void {
    if (this.#tail.push(path) < PER_CHUNK) return;
    // No path can hold a zero character.
    this.#chunks.push(this.#tail.join("\0"));
    this.#tail = [];
  }

  at(index: number): string {
    const chunk = Math.floor(index / PER_CHUNK);
    return (chunk < this.#chunks.length ? this.#chunks[chunk].split("\0") : this.#tail)[index % PER_CHUNK];
  }

  *[Symbol.iterator](): Generator<string> {
    for (const chunk of this.#chunks) yield* chunk.split("\0");
    yield* this.#tail;
  }
}
