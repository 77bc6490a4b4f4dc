import type { Engine } from './engine';
import type { Observer } from './documents/observer';
import { firstVisit } from './documents/page';
import type { TablePlan } from './plan/plan-table';
import type { RowReading } from './row-reading';

/** Asks for a query's first document, and meanwhile loads the code that makes rows. */
export async function startRows(
  engine: Engine,
  table: TablePlan,
  observer: Observer,
): Promise<RowReading> {
  const [plan] = engine.plans;
  const visit = firstVisit(plan);
  const [first, { RowReading }, paging] = await Promise.all([
    engine.navigator
      .start(plan, visit, async (target) =>
        (await import('./rows/cutting')).cuttingOf(
          target,
          plan,
          { table, legs: table.legs ?? [], step: 0, leading: 0 },
          engine.navigator.settings,
        ),
      )
      .catch((error: unknown) => {
        engine.navigator.loader.noteFailure(error);
        throw error;
      }),
    import('./row-reading'),
    engine.hasPaging ? import('./paging/pager') : undefined,
  ]);
  return new RowReading(engine, table, first, visit, observer, paging?.Pager);
}
