const TURN_MS = 20;

const { setImmediate: soonest = setTimeout } = globalThis as { setImmediate?: (run: () => void) => unknown };

/** Long synchronous work calls `pause` often, so that signals, messages and timers still get through. */
export class Pacer {
  readonly #signal: AbortSignal | undefined;
  #last = Date.now();

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  /** Gives the event loop a turn if one is due. Throws the signal's reason once it is aborted. */
  pause(): Promise<void> | undefined {
    this.#signal?.throwIfAborted();
    return Math.abs(Date.now() - this.#last) < TURN_MS ? undefined : this.turn();
  }

  async turn(): Promise<void> {
    await new Promise<void>((resolve) => soonest(resolve));
    this.#last = Date.now();
    this.#signal?.throwIfAborted();
  }
}

/** Stops waiting for `work` once the signal is aborted: a write to a stalled pipe never returns. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
