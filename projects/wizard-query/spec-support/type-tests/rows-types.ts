// Compiled by `npm run typecheck`, never run. A wrong type, or a missing error, fails it.
import type { Observable } from 'rxjs';
import {
  defineQuery,
  queryResource,
  rowsResource,
  type Query,
  type RowOf,
  type RowsQuery,
  type Untyped,
  type WizardQueryDirective,
  type WizardQueryService,
} from 'wizard-query';
import { run, stream, type RowStream } from 'wizard-query/core';
import { z } from 'zod';
import { typeOf } from './type-of';

declare const service: WizardQueryService;
declare function isUntyped<T>(value: T, proof: 0 extends 1 & T ? true : false): void;

const { value } = await run({
  in: '/a',
  rows: ['list', { link: 'id', in: '/b/{}', path: 'items' }],
  fields: {
    name: 'name',
    tags: ['tag'],
    size: { path: 'url -> size', as: 'number' },
    days: { path: ['day'], as: 'date' },
    owner: { link: 'by', fields: { isOn: { path: 'on', as: 'boolean' } } },
    notes: { link: 'id', rows: '[*]', fields: { text: { path: 'text', as: 'text' } } },
    maybe: { link: 'id', onError: 'skip', rows: '[*]', fields: { to: { path: 'to', as: 'url' } } },
  },
  next: { cursor: 'after', path: 'cursor' },
});
const [row] = value;
isUntyped(row.name, true);
isUntyped(row.tags[0], true);
typeOf(row.size).is<number | null>(true);
typeOf(row.days).is<(string | null)[]>(true);
typeOf(row.owner).is<{ isOn: boolean | null } | null>(true);
typeOf(row.notes).is<{ text: string | null }[]>(true);
typeOf(row.maybe).is<{ to: string | null }[] | null>(true);
// @ts-expect-error a wrong column
typeOf(row.nmae);
// @ts-expect-error a wrong nested column
typeOf(row.notes[0].txet);

// @ts-expect-error a misspelt field
void run({ in: '/a', rows: 'r', fields: { a: 'a' }, limt: 1 });
// @ts-expect-error a misspelt field of a hop
void run({ in: '/a', rows: 'r', fields: { a: { path: 'a', ass: 'number' } } });
// @ts-expect-error a misspelt field of a level
void run({ in: '/a', rows: ['r', { link: 'a', pth: 'b' }] });
// @ts-expect-error a misspelt field of next
void run({ in: '/a', rows: 'r', next: { page: 'p', strat: 0 } });
// @ts-expect-error a wrong type of cell
void run({ in: '/a', rows: 'r', fields: { a: { as: 'integer' } } });
// @ts-expect-error rows and a path
void run({ in: '/a', rows: 'r', path: 'p' });
// @ts-expect-error a misspelt field in a resource
rowsResource(() => ({ in: '/a', rows: 'r', limt: 1 }));
// @ts-expect-error a misspelt field in a resource
queryResource(() => ({ in: '/a', rows: 'r', limt: 1 }));

interface Price {
  price: number | null;
}
const prices = defineQuery({ in: '/a', rows: 'r', fields: { price: { path: 'p', as: 'number' } } });
typeOf({} as RowOf<typeof prices>).is<Price>(true);
typeOf(stream(prices)).is<RowStream<Price>>(true);
typeOf(service.stream(prices)).is<Observable<Price>>(true);
typeOf(service.chainSelect(prices)).is<Observable<Price[]>>(true);
service.run(prices).subscribe((result) => typeOf(result.value).is<Price[]>(true));
typeOf(queryResource(() => prices).value()).is<Price[] | undefined>(true);
declare const isOn: boolean;
typeOf(
  queryResource(() =>
    isOn ? { in: '/a', rows: 'r', fields: { price: { path: 'p', as: 'number' } } } : undefined,
  ).value(),
).is<Price[] | undefined>(true);
typeOf(
  rowsResource(() => ({ in: '/a', rows: 'r', fields: { price: { path: 'p', as: 'number' } } }), {
    batch: 5,
  }).rows(),
).is<readonly Price[]>(true);
typeOf((await run({ data: {}, fields: prices.fields })).value).is<Price>(true);
const plain = { in: '/a', rows: ['a', 'b'], fields: { tags: ['t'] } };
typeOf(Object.keys((await run(plain)).value[0].tags)).is<string[]>(true);

// A type argument or a schema wins.
typeOf((await run<string[]>(prices)).value).is<string[]>(true);
typeOf(stream<string>(prices)).is<RowStream<string>>(true);
typeOf(rowsResource<string>(() => prices).rows()).is<readonly string[]>(true);
typeOf((await run({ ...prices, schema: z.object({ n: z.string() }) })).value).is<{ n: string }[]>(
  true,
);
isUntyped((await run({ ...prices, finish: '[count]' })).value, true);
isUntyped((await run({ in: '/a', path: 'p', finish: '[count]' })).value, true);

// What compiled for 1.0 keeps its types.
declare const [old, anything, stored, directive]: [Query, Untyped, RowsQuery, WizardQueryDirective];
typeOf((await run(anything)).value).is<unknown>(true);
typeOf((await run(old)).value).is<unknown>(true);
typeOf((await run([old])).value).is<unknown>(true);
typeOf(old.in).is<string>(true);
typeOf(typeof old.next === 'object' ? old.next.rel : '').is<string>(true);
typeOf(directive.wizardQuery()).is<Query | readonly Query[] | null | undefined>(true);
isUntyped(queryResource(() => old).value(), true);
isUntyped(queryResource(() => anything).value(), true);
void run({
  in: '/a',
  next: { page: 'p' },
  join: { '': { in: '', next: { offset: 'o' }, handler: (_, key) => key.length } },
});
void run(stored);
