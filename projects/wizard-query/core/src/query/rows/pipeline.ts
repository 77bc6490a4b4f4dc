import { Selection } from '../../path/selection';
import type { Navigator } from '../documents/navigator';
import { compareOrders, type Order } from '../documents/report';
import { LATER, isPending, type Work } from './work';

// How far work may be ahead of the reader, in multiples of `concurrency`. The second holds while
// the reader waits for a slow link, which must not idle the pool.
const LOOK_AHEAD = 3;
const LOOK_AHEAD_WHILE_WAITING = 32;
const WIDEST_POOL = 256;
const LEAD_TO_ITEMS = ['parts', 'link', 'page'];

interface Slot {
  work: Work;
  /** A `spent` link or test has led to the slots after it. It stays to be counted. */
  state?: 'running' | 'spent' | 'failed';
  error?: unknown;
}

export interface Pacing {
  readonly limit: number;
  /** It is the run's own table, not one in a cell, and so fills the pool. */
  readonly isOutermost: boolean;
  /** Nobody reads the rows before a failure, so it need not wait for its turn. */
  readonly failsFast: boolean;
}

/** Carries out the work of a table: earlier rows first, and no more than is wanted. Rows leave it in order. */
export class Pipeline {
  private slots: Slot[] = [];
  private given = 0;
  private wanted = Infinity;
  private running = 0;
  private isAwaited = false;
  private wake: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private failure: Slot | undefined;
  /** The order of the last row that left, or of the failure; `all` once nothing is left. */
  private frontier: Order | 'all' | undefined;

  constructor(
    private readonly navigator: Navigator,
    private readonly pacing: Pacing,
  ) {}

  begin(work: Work | undefined): this {
    if (work) this.slots = [{ work }];
    return this;
  }

  /** Whether the rows have come as far as this order. */
  reaches(order: Order): boolean {
    const { frontier } = this;
    return frontier === 'all' || (frontier !== undefined && compareOrders(order, frontier) <= 0);
  }

  get hasMore(): boolean {
    if (this.given >= this.pacing.limit) return false;
    for (let head; (head = this.slots.at(0));) {
      if (head.state === 'spent') this.slots.shift();
      else if (head.state || head.work.kind !== 'parts' || !this.unfold(0, 1)) return true;
    }
    this.frontier = 'all';
    return false;
  }

  /** The next rows; none once there are no more, or `wanted` have been given in all. */
  async take(wanted = Infinity): Promise<Selection | undefined> {
    const { breaks } = this.navigator;
    this.wanted = Math.min(wanted, this.pacing.limit);
    this.isAwaited = true;
    // A row that goes on to wait for a shared document frees a slot without ending. The timer lets
    // rows that go on to a request of their own take theirs first.
    if (this.pacing.isOutermost) this.navigator.loader.onSettled.add(this.advanceSoon);
    try {
      for (;;) {
        if (breaks.isDue) await breaks.take();
        this.navigator.scheduler.throwIfStopped();
        this.pump();
        const rows = this.shiftReady();
        if (rows) return rows;
        if (this.given >= this.wanted) return undefined;
        const head = this.slots.at(0);
        const failed = head?.state === 'failed' ? head : this.failure;
        if (!head || failed)
          this.frontier = failed && 'order' in failed.work ? failed.work.order : 'all';
        if (failed) throw failed.error;
        if (!head) return undefined;
        if (head.state === 'running' && !breaks.isDue)
          await new Promise<void>((resolve) => (this.wake = resolve));
      }
    } finally {
      this.isAwaited = false;
    }
  }

  /** All the rows. */
  async drain(): Promise<Selection> {
    const batches: Selection[] = [];
    for (let rows; (rows = await this.take());) batches.push(rows);
    return joined(batches);
  }

  private readonly advanceSoon = (): void => {
    if (this.slots.length > 0) this.timer ??= setTimeout(this.advance);
  };

  private readonly advance = (): void => {
    clearTimeout(this.timer);
    this.timer = undefined;
    // A reader that waits pumps when it wakes.
    if (this.isAwaited) this.wake?.();
    else if (!this.navigator.scheduler.isStopped) this.pump();
  };

  private shiftReady(): Selection | undefined {
    const batches: Selection[] = [];
    let count = 0;
    for (const slot of this.slots) {
      const { work, state } = slot;
      const room = this.wanted - this.given;
      if (room <= 0 || (state !== 'spent' && work.kind !== 'ready')) break;
      count++;
      if (work.kind !== 'ready') continue;
      const { rows, order, orders } = work;
      const taken = Math.min(rows.values.length, room);
      batches.push(taken < rows.values.length ? part(rows, 0, taken) : rows);
      this.given += taken;
      this.frontier = orders?.[taken - 1] ?? order;
      if (taken === rows.values.length) continue;
      slot.work = { ...work, rows: part(rows, taken), orders: orders?.slice(taken) };
      count--;
    }
    this.slots.splice(0, count);
    return batches.length > 0 ? joined(batches) : undefined;
  }

  /** Starts what may start, from the first slot on. */
  private pump(): void {
    const { slots, wanted } = this;
    const { breaks } = this.navigator;
    const width = Math.min(this.navigator.settings.concurrency, WIDEST_POOL);
    // Before the slot in hand: the rows that there are for certain, and at the most.
    let [certain, possible] = [this.given, this.given];
    let [ahead, runningAhead] = [0, 0];
    let time = performance.now();
    for (let i = 0; i < slots.length && certain < wanted;) {
      const slot = slots[i];
      const { work, state } = slot;
      if (state === 'failed') return;
      const isNeeded = possible < wanted || wanted === Infinity;
      const decides = work.kind === 'link' || work.kind === 'test';
      if (!state && work.kind !== 'ready') {
        const isBlocked = this.isAwaited && slots[0].work.kind !== 'ready';
        if (ahead >= width * (isBlocked ? LOOK_AHEAD_WHILE_WAITING : LOOK_AHEAD)) return;
        if (breaks.isDue) return;
        if (work.kind === 'parts') {
          if (this.unfold(i, wanted - certain)) {
            time = breaks.spend(0.5, time);
            continue;
          }
        } else if (isNeeded || (decides && runningAhead < width - 1)) {
          if (ahead > 0 && !this.hasRoom(width)) return;
          this.start(slot, () => work.run(wanted - certain));
          time = breaks.spend(0.5, time);
          continue;
        } else if (work.kind !== 'row') {
          return;
        }
      }
      const rows = work.kind === 'ready' ? work.rows.values.length : Number(work.kind === 'row');
      certain += rows;
      if (state !== 'spent') {
        possible += rows || mostRowsOf(work);
        ahead += rows || 1;
      }
      if (decides && !isNeeded) runningAhead++;
      i++;
    }
  }

  private hasRoom(width: number): boolean {
    return (this.pacing.isOutermost ? this.navigator.loader.active : this.running) < width;
  }

  /** Puts the next of a slot's parts before it, or takes the slot away. It is false if that has to wait. */
  private unfold(position: number, room: number): boolean {
    const slot = this.slots[position];
    let before = position - 1;
    while (before >= 0 && this.slots[before].state === 'spent') before--;
    const isSettled = before < 0 || !LEAD_TO_ITEMS.includes(this.slots[before].work.kind);
    try {
      const work = slot.work.kind === 'parts' ? slot.work.next(room, isSettled) : undefined;
      if (work === LATER) return false;
      if (work) this.slots.splice(position, 0, { work });
      else this.slots.splice(position, 1);
    } catch (error) {
      this.fail(slot, error);
    }
    return true;
  }

  private start(slot: Slot, run: () => Work | undefined | Promise<Work | undefined>): void {
    try {
      const outcome = run();
      if (!isPending(outcome)) {
        this.replace(slot, outcome, false);
        return;
      }
      slot.state = 'running';
      this.running++;
      void outcome
        .then(
          (work) => this.replace(slot, work, slot.work.kind !== 'row' && this.wanted < Infinity),
          (error: unknown) => this.fail(slot, error),
        )
        .then(() => {
          this.running--;
          this.advance();
        });
    } catch (error) {
      this.fail(slot, error);
    }
  }

  private replace(slot: Slot, work: Work | undefined, staysSpent: boolean): void {
    // Without its `run`, which holds on to a document.
    const spent: Slot[] = staysSpent
      ? [{ work: { ...slot.work, run: () => undefined } as Work, state: 'spent' }]
      : [];
    this.slots.splice(this.slots.lastIndexOf(slot), 1, ...spent, ...(work ? [{ work }] : []));
  }

  private fail(slot: Slot, error: unknown): void {
    Object.assign(slot, { state: 'failed', error });
    if (this.pacing.failsFast && this.wanted === Infinity) this.failure ??= slot;
  }
}

function part({ values, places }: Selection, start: number, end?: number): Selection {
  return new Selection('items', values.slice(start, end), places.slice(start, end));
}

function joined(batches: Selection[]): Selection {
  if (batches.length === 1) return batches[0];
  const values = new Array<unknown>(batches.reduce((sum, batch) => sum + batch.values.length, 0));
  const places: Selection['places'] = [];
  let count = 0;
  for (const batch of batches) {
    for (const value of batch.values) values[count++] = value;
    for (const place of batch.places) places.push(place);
  }
  return new Selection('items', values, places);
}

function mostRowsOf(work: Work): number {
  if (work.kind === 'test') return 1;
  return work.kind === 'page' ? (work.mostRows ?? Infinity) : Infinity;
}
