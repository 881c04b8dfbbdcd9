import { loadHasher } from "../hash/engines.ts";
import type { HasherName } from "../hash/hasher.ts";
import type { FileSystem } from "../hosts/file-system.ts";
import { codeOf } from "../io/access.ts";

import { directWriter } from "../io/writer.ts";
import { type Bench, newBench, stepsOf } from "./job-steps.ts";
import type { Job } from "./jobs.ts";

/** The counters that the threads of one write share. */
export class Board {
  static readonly BYTES = 16;
  readonly #flags: Int32Array;
  readonly #bytes: BigInt64Array;

  constructor(memory: ArrayBufferLike) {
    this.#flags = new Int32Array(memory, 0, 2);
    this.#bytes = new BigInt64Array(memory, 8, 1);
  }

  /** The index of a job that no other thread will get. */
  claim(): number {
    return Atomics.add(this.#flags, 0, 1);
  }

  stop(): void {
    Atomics.store(this.#flags, 1, 1);
  }

  get stopped(): boolean {
    return Atomics.load(this.#flags, 1) === 1;
  }

  count(bytes: number): void {
    Atomics.add(this.#bytes, 0, BigInt(bytes));
  }

  get bytesDone(): number {
    return Number(Atomics.load(this.#bytes, 0));
  }
}

/** Jobs' hashes by the jobs' indexes. */
export type Results = Map<number, string[]>;

/** Runs the jobs that `nextIndex` hands out, until there are no more or the board says stop. Yields after each step. */
export function* runJobs(
  jobs: readonly Job[],
  nextIndex: () => number,
  board: Board,
  bench: Bench,
  results: Results,
): Generator<void> {
  for (let index = nextIndex(); index < jobs.length; index = nextIndex()) {
    const steps = stepsOf(jobs[index], bench);
    try {
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        board.count(step.value);
        yield;
        if (board.stopped) return;
      }
      results.set(index, step.value);
    } finally {
      steps.return([]);
    }
  }
}

export interface Assignment {
  jobs: Job[];
  board: ArrayBufferLike;
  /** For jobs that write: the draft, and the image's path for messages. */
  output?: { draft: string; name: string };
  hasher: HasherName;
}

export interface HelperReport {
  results: Results;
  failure?: { message: string; code: string | undefined };
}

/** A helper thread's whole life. It opens the draft itself, so no descriptor can be closed under it. */
export async function helpWithJobs(fs: FileSystem, assignment: Assignment): Promise<HelperReport> {
  const board = new Board(assignment.board);
  const results: Results = new Map();
  try {
    const newHasher = await loadHasher(fs, assignment.hasher);
    const { output } = assignment;
    const image = output && directWriter(fs, output.draft, output.name, "update");
    try {
      const bench = newBench(fs, newHasher, image);
      for (const _step of runJobs(assignment.jobs, () => board.claim(), board, bench, results));
    } finally {
      image?.close();
    }
    return { results };
  } catch (error) {
    board.stop();
    return { results, failure: { message: (error as Error).message, code: codeOf(error) } };
  }
}
