// A timer set for longer than this fires at once.
export const LONGEST_DELAY = 2 ** 31 - 1;

/** Marks a promise whose failure is dealt with when its turn comes, so that it is not "unhandled". */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

function until(times: ReadonlyMap<string, number>, origin: string): number {
  return (times.get(origin) ?? 0) - Date.now();
}

/** What a guarded task can do about its time and its signal. */
export interface Guard {
  /** Starts its timeout anew. */
  readonly renew: () => void;
  readonly abort: () => void;
}

/** Bounds the requests in flight, and ends all of a run's requests and timers when the run stops. */
export class Scheduler {
  private active = 0;
  /** Those that wait for a slot, by priority. `next` stands in for `shift`, which is slow on a long list. */
  private readonly queues: ({ waiting: ((() => void) | undefined)[]; next: number } | undefined)[] =
    [];
  /** For each origin, when `rate` lets its next request go. */
  private readonly dueAt = new Map<string, number>();
  /** For each origin that is held back, the time at which that ends. */
  private readonly openAt = new Map<string, number>();
  readonly onStop = new Set<(reason: unknown) => void>();
  private backlog: Promise<unknown> | undefined;
  private stop: { reason: unknown } | undefined;

  constructor(
    private readonly concurrency: number,
    private readonly rate = Infinity,
  ) {}

  get isStopped(): boolean {
    return this.stop !== undefined;
  }

  stopAll(reason: unknown): void {
    this.stop ??= { reason };
    for (const listener of this.onStop) listener(this.stop.reason);
  }

  throwIfStopped(): void {
    if (this.stop) throw this.stop.reason;
  }

  /** Sends nothing more to an origin for so long. */
  holdBack(origin: string, ms: number): void {
    this.openAt.set(origin, Math.max(this.openAt.get(origin) ?? 0, Date.now() + ms));
  }

  /** Sends nothing more until this is over, however it ends. */
  waitFor(work: Promise<unknown>): void {
    const over = (): unknown => (this.backlog = undefined);
    this.backlog ??= work.then(over, over);
  }

  /**
   * Runs a task when a slot is free and its origin is not held back: at once, without a tick in
   * between, if that is so now.
   */
  async inSlot<T>(origin: string, priority: number, task: () => Promise<T>): Promise<T> {
    for (;;) {
      if (this.active + 1 <= this.concurrency) this.active++;
      else
        await new Promise<void>((resolve) =>
          (this.queues[priority] ??= { waiting: [], next: 0 }).waiting.push(resolve),
        );
      try {
        // In the slot, so that the order of the queues holds.
        if (this.backlog) await this.backlog;
        while (until(this.dueAt, origin) > 0) await this.sleep(until(this.dueAt, origin));
        if (until(this.openAt, origin) <= 0) {
          if (this.rate < Infinity) this.dueAt.set(origin, Date.now() + 1000 / this.rate);
          return await task();
        }
      } finally {
        this.handOverSlot();
      }
      // Without the slot, which other origins can use meanwhile.
      await this.sleep(until(this.openAt, origin));
    }
  }

  /**
   * Runs a task that is given up, and told so, when the run stops or `timeout` passes. The promise
   * settles then, whether or not the task listens.
   */
  async guard<T>(
    task: (signal: AbortSignal, guard: Guard) => Promise<T>,
    timeout?: { ms: number; error: () => Error },
  ): Promise<T> {
    this.throwIfStopped();
    const controller = new AbortController();
    let giveUp!: (reason: unknown) => void;
    const givenUp = new Promise<never>((_, reject) => {
      giveUp = (reason) => {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- a signal's reason may be anything
        reject(reason);
        controller.abort();
      };
    });
    let timer: ReturnType<typeof setTimeout> | undefined;
    const renew = (): void => {
      clearTimeout(timer);
      if (timeout && !controller.signal.aborted)
        timer = setTimeout(() => giveUp(timeout.error()), Math.min(timeout.ms, LONGEST_DELAY));
    };
    renew();
    this.onStop.add(giveUp);
    try {
      // Under zone.js, a native `await` listens a tick too late for a stop in this same tick.
      return await awaitedLater(
        Promise.race([
          givenUp,
          task(controller.signal, { renew, abort: () => controller.abort() }),
        ]),
      );
    } finally {
      clearTimeout(timer);
      this.onStop.delete(giveUp);
    }
  }

  sleep(ms: number): Promise<void> {
    return this.guard(
      (signal) =>
        new Promise((resolve) => {
          const timer = setTimeout(resolve, ms);
          signal.addEventListener('abort', () => {
            clearTimeout(timer);
          });
        }),
    );
  }

  private handOverSlot(): void {
    const queue = this.queues.filter((each) => each && each.next < each.waiting.length).at(-1);
    if (!queue) {
      this.active--;
      return;
    }
    queue.waiting[queue.next]?.();
    queue.waiting[queue.next++] = undefined;
    if (queue.next === queue.waiting.length) queue.next = queue.waiting.length = 0;
  }
}
