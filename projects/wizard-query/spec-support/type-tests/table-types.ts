// Compiled by `npm run typecheck`, never run. A wrong type, or a missing error, fails it.
import { queryResource, type QueryResourceRef } from 'wizard-query';
import { run } from 'wizard-query/core';
import { typeOf } from './type-of';

declare function isUntyped<T>(value: T, proof: 0 extends 1 & T ? true : false): void;

const fields = {
  port: { path: 'port', as: 'text' },
  tons: { path: 'tons', as: 'number', hidden: true },
  kg: { compute: '@.tons * 1000', as: 'number' },
  day: { path: 'day', as: 'date', dateFormat: 'dmy' },
  tags: { path: ['tag'], as: 'text' },
} as const;
const calls = { in: '/calls', rows: 'call', fields } as const;

const [row] = (await run({ ...calls, distinct: ['port', 'tons'] })).value;
typeOf(row).is<{
  port: string | null;
  kg: number | null;
  day: string | null;
  tags: (string | null)[];
}>(true);
// @ts-expect-error a hidden column
typeOf(row.tons);

const totals = {
  calls: '[count]',
  tons: '[sum: tons]',
  big: '[@.tons > 5][count]',
  kinds: 'port[distinct][count]',
  mean: '[avg: tons]',
} as const;
const [group] = (await run({ ...calls, groupBy: ['port', 'tags'], totals, having: '@.calls > 1' }))
  .value;
typeOf(group).is<{
  port: string | null;
  tags: string | null;
  calls: number;
  tons: number;
  big: number;
  kinds: number;
  mean: number | null;
}>(true);
// @ts-expect-error a column that grouping leaves behind
typeOf(group.kg);
typeOf((await run({ ...calls, totals: { n: '[count]' } })).value).is<{ n: number }[]>(true);
typeOf((await run({ ...calls, groupBy: 'kg' })).value).is<{ kg: number | null }[]>(true);
const [loose] = (
  await run({ in: '/a', rows: 'r', groupBy: 'port', totals: { n: '[count]', all: 'ship' } })
).value;
isUntyped(loose.port, true);
typeOf(loose.n).is<number>(true);
isUntyped(loose.all, true);

const [matched] = (
  await run({
    in: '/a',
    rows: ['a', { in: 'b.csv', match: { id: 'b' }, records: 'r', optional: true }],
    fields: {
      tags: { path: ['tag'], as: 'text' },
      port: { in: 'ports.csv', match: { code: 'port' }, fields: { n: { path: 'n', as: 'text' } } },
    },
    next: { cursor: 'after', header: 'x-next', drop: ['from'] },
  })
).value;
typeOf(matched).is<{ tags: (string | null)[] | null; port: { n: string | null } | null }>(true);

// @ts-expect-error a wrong format of date
void run({ in: '/a', rows: 'r', fields: { a: { as: 'date', dateFormat: 'ymd' } } });
// @ts-expect-error a misspelt field of a level
void run({ in: '/a', rows: [{ path: 'a', optinal: true }] });
// @ts-expect-error a wrong type of cell in a resource
queryResource(() => ({ in: '/a', rows: 'r', fields: { a: { as: 'numbr' } } }));

typeOf({} as ReturnType<typeof queryResource<string>>).is<QueryResourceRef<string | undefined>>(
  true,
);
typeOf({} as ReturnType<typeof queryResource>).is<QueryResourceRef<unknown>>(true);
