import { applyPick } from './pick';

const stops = (...locations) =>
  locations.map((location) => ({ location, in: '', document: { rootName: 'r' } }));
const join = (path, rest = {}) => ({ in: '', path, ...rest });

it.each([
  ['all', {}, [['a', 0, 'b', 1]], { path: 'a.b[*]' }],
  ['one', {}, [['a', 0, 'u'], ['t']], { path: 'a[0].u', join: { 'a[0].u': join('t') } }],
  [
    'all',
    { path: 'r.a[@.k > 1].u', join: { 'r.a.u': join('x', { deepXml: true }) } },
    [['a', 0, 'u'], ['t']],
    { path: 'r.a[@.k > 1].u', join: { 'r.a[@.k > 1].u': join('t', { deepXml: true }) } },
  ],
  [
    'all',
    { path: 'rows', next: 'next' },
    [['next'], ['rows', 0, 't']],
    { path: 'rows.t', next: 'next' },
  ],
  ['one', { path: 'rows', next: 'next' }, [['rows', 0]], { path: 'rows[0]' }],
  ['add', { path: 'title' }, [['year']], { path: ['title', 'year'] }],
  ['add', { path: 'name' }, [[1, 'e mail']], { path: "[{ name: @.name, 'e mail': @['e mail'] }]" }],
  ['add', { path: '[0].name' }, [[0, 'id']], { path: '[0][{ name: @.name, id: @.id }]' }],
  [
    'add',
    { path: 'p[@.ok][order-by: n].t' },
    [['p', 2, 'm', 't']],
    { path: "p[@.ok][order-by: n][{ t: @.t, 'm.t': @.m.t }]" },
  ],
  [
    'add',
    { path: 'p[{ a: @.a, b: @.b }]' },
    [['p', 'c']],
    { path: 'p[{ a: @.a, b: @.b, c: @.c }]' },
  ],
  ['add', { path: 'p[{ a: @.a, b: @.b }]' }, [['p', 0, 'b']], { path: 'p[{ a: @.a, b: @.b }]' }],
  ['add', { path: 'p[@.ok].t' }, [['p', 0, 't']], { path: 'p[@.ok].t' }],
  ['add', { path: 'p.t' }, [['q', 0, 't']], { path: ['p.t', 'q.t'] }],
])('%s: %j and a click on %j', (mode, query, locations, expected) => {
  expect(applyPick(query, stops(...locations), mode)).toEqual(expected);
});
