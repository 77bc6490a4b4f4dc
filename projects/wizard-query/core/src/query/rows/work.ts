import type { Selection } from '../../path/selection';
import type { Order } from '../documents/report';

/** Most cells need no request, and should not pay for a promise. */
export type Soon<T> = T | Promise<T>;

/** Not by `instanceof`: under zone.js an async function's promise is of another class. */
export function isPending<T>(value: Soon<T>): value is Promise<T> {
  return typeof (value as Partial<Promise<T>> | null | undefined)?.then === 'function';
}

export function then<A, B>(value: Soon<A>, next: (value: A) => Soon<B>): Soon<B> {
  return isPending(value) ? value.then(next) : next(value);
}

export function all<T>(values: Soon<T>[]): Soon<T[]> {
  return values.some(isPending) ? Promise.all(values) : (values as T[]);
}

/** More will follow, once a page before it has been read. */
export const LATER = Symbol('later');

/** A part of a table that is yet to be worked out, or is ready. */
export type Work =
  /**
   * Any number of parts, one at a time. `room` is the most rows that are still wanted, and
   * `isSettled` says that no link or page right before it is still open.
   */
  | {
      readonly kind: 'parts';
      readonly next: (room: number, isSettled: boolean) => Work | typeof LATER | undefined;
    }
  /**
   * What takes requests. A `link` leads to any number of rows, and a `test` to one or none. A `page`
   * is like a link, but never runs ahead of a limit. A `row` is certain, and only lacks cells.
   */
  | {
      readonly kind: 'link' | 'test' | 'page' | 'row';
      readonly order: Order;
      /** For a page, where the count tells. */
      readonly mostRows?: number;
      readonly run: (room: number) => Soon<Work | undefined>;
    }
  | {
      readonly kind: 'ready';
      readonly order: Order;
      readonly rows: Selection;
      /** That of each row, where a limit may fall among them. */
      readonly orders?: readonly Order[];
    };

export const NOTHING: Work = { kind: 'parts', next: () => undefined };

/** The work of each position up to `count`, made when it is needed. */
export function each(count: number, workAt: (position: number) => Work | undefined): Work {
  let position = 0;
  return {
    kind: 'parts',
    // One position at a time, also where it has no work, so that the run can give way between them.
    next: () => (position < count ? (workAt(position++) ?? NOTHING) : undefined),
  };
}

/** The work of one batch after another, each asked for once the one before is there. */
export function inBatches(
  order: Order,
  take: (room: number) => Promise<{ work?: Work; isLast: boolean }>,
): Work {
  let [isBusy, isOver] = [false, false];
  const run = async (room: number): Promise<Work | undefined> => {
    const { work, isLast } = await take(room);
    [isBusy, isOver] = [false, isLast];
    return work;
  };
  return {
    kind: 'parts',
    next() {
      if (isBusy) return LATER;
      isBusy = !isOver;
      return isOver ? undefined : { kind: 'page', order, run };
    },
  };
}

/** Work that is made once no link or page right before it is open, unless it `isNeedless` by then. */
export function inItsTurn(make: () => Work | undefined, isNeedless = (): boolean => false): Work {
  let isOver = false;
  return {
    kind: 'parts',
    next(_, isSettled) {
      if (isOver || isNeedless()) return undefined;
      isOver = isSettled;
      return isSettled ? make() : LATER;
    },
  };
}
