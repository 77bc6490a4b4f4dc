import type { Scheduler } from '../../net/scheduler';
import { nextTask } from '../../next-task';

// A unit is about one plain row. A run that does less needs no timer, which a test may have stopped.
const UNITS_BEFORE_FIRST = 2000;
const UNITS_BETWEEN = 100;
const UNITS_PER_MS = 8;
const SLICE_MS = 16;

/** Tells a run with much work when to give way to the event loop. */
export class Breaks {
  isDue = false;
  private unitsLeft = UNITS_BEFORE_FIRST;
  private sliceStart = performance.now();
  private current: Promise<void> | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly scheduler: Scheduler) {}

  /** Counts work that began at `since`, and gives the time now. Slow work counts for more. */
  spend(units: number, since: number): number {
    const now = performance.now();
    this.unitsLeft -= units + UNITS_PER_MS * (now - since);
    this.isDue ||= this.unitsLeft < 0 && now - this.sliceStart > SLICE_MS;
    return now;
  }

  /** For a run that is known to have much work: the first break comes as soon as any other. */
  expectMuch(): void {
    this.unitsLeft = -1;
    this.spend(0, performance.now());
  }

  /** Does work that follows a wait, after a break if one is due. Thousands may have waited for one document. */
  inTurn<T>(work: () => T | Promise<T>): T | Promise<T> {
    if (!this.isDue) return this.timed(work);
    // In a list, so that the next does not wait for what this one goes on to wait for.
    const turn = this.queue.then(async () => {
      if (this.isDue) await this.take();
      this.scheduler.throwIfStopped();
      return [this.timed(work)];
    });
    this.queue = turn.catch(() => undefined);
    return turn.then(([outcome]) => outcome);
  }

  /** All of a run's tables wait for the same break. */
  take(): Promise<void> {
    return (this.current ??= nextTask().then(() => {
      [this.isDue, this.unitsLeft, this.current] = [false, UNITS_BETWEEN, undefined];
      this.sliceStart = performance.now();
    }));
  }

  private timed<T>(work: () => T): T {
    const since = performance.now();
    const outcome = work();
    this.spend(0.5, since);
    return outcome;
  }
}
