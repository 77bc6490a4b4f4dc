import type { Observer } from './documents/observer';
import type { Engine } from './engine';
import type { TablePlan } from './plan/table';
import type { RowReading } from './row-reading';

/** Asks for a query's first document, and meanwhile loads the code that makes rows. */
export async function startRows(
  engine: Engine,
  table: TablePlan,
  observer: Observer,
): Promise<RowReading> {
  const way = { table, legs: table.legs ?? [], step: 0, leading: 0 };
  const [[{ readRows }, paging], [first]] = await engine.begin(
    () =>
      Promise.all([
        import('./row-reading'),
        engine.hasPaging ? import('./paging/pager') : undefined,
      ]),
    async (target) =>
      (await import('./rows/cutting')).cuttingOf(
        target,
        engine.plans[0],
        way,
        engine.loader.settings,
      ),
  );
  return readRows(engine, table, first, observer, paging?.Pager);
}
