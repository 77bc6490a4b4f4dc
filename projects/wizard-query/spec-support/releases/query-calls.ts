import * as core from 'wizard-query/core';
import type { Call } from './call';
import { DOCUMENTS } from './documents';

const SITE: Record<string, string> = {
  ...DOCUMENTS,
  'index.json': '{"links":["b/1.json","b/2.xml"],"ids":[1],"some":["b/1.json","","gone"]}',
  'b/1.json': '{"name":"Tern","size":"40 m","trip":[{"at":"07:10"}],"pier":"../piers/1"}',
  'b/2.xml': '<b><name>Auk</name><size>55 m</size><trip at="09:45"/><trip at="12:00"/></b>',
  'piers/1': '{"name":"North"}',
  'piers/2': '{"name":"South"}',
  list: '{"items":[3,1],"next":"list?p=2","cursor":"x","more":true}',
  'list?p=2': '{"items":[2],"more":false}',
  'list?p=3': '{"items":[]}',
  'list?skip=2': '{"items":[2]}',
  'list?skip=3': '{"items":[]}',
  'list?after=x': '{"items":[2],"cursor":null}',
  'api.yaml':
    'a: { $ref: "#/b", x: 1 }\nb: { c: { $ref: "piers/1" } }\nloop: { n: { $ref: "#/loop" } }',
  'figures.html':
    '<!doctype html><p><span hidden>7</span>55<p>340<sup>2</sup><p><b>1</b>,200<p><i style="display: none">0040</i>40',
};
const BASE = 'https://site.test/';

const transport: core.Transport = async ({ url }) => {
  const body = SITE[url.slice(BASE.length)];
  return { status: body ? 200 : 404, headers: {}, body: Buffer.from(body ?? '') };
};

const index = { in: 'index.json' };
const boats = { in: 'port.json', rows: 'boats' };
const items = { in: 'feed.xml', rows: 'item' };
const list = { in: 'list', path: 'items' };
const each = (path: string, join: object) => ({ ...index, path, join: { [path]: join } });

const QUERIES = {
  path: { in: 'port.json', path: 'boats.name' },
  'path finds nothing': { in: 'port.json', path: 'nothing' },
  'list of paths': { in: 'port.json', path: ['name', 'boats[0].id', 'boats[1].id', 'nothing'] },
  'named paths': { in: 'sales.csv', path: { n: '[count]', top: '[max: sum]' } },
  'list of queries': [
    { in: 'piers/1', path: 'name' },
    { in: 'plan.yaml', path: 'jobs.name' },
  ],
  fragment: { in: 'port.json#/piers/1', path: 'pier' },
  data: { data: [1, 2], path: '[@ > $n]', vars: { n: 1 } },
  params: { ...list, params: { p: 2, none: null } },
  handler: { ...list, handler: (_, __, value) => (value > 1 ? value * 2 : undefined) },
  finish: { ...list, finish: '[sum]' },
  'missing file': { in: 'gone' },
  join: each('links', { in: '', path: 'name' }),
  'join of lists': each('links', { in: '', path: 'trip.at' }),
  'join by template': each('ids', { in: '/piers/{}', path: 'name' }),
  'join by prefix': each('ids', { in: '/piers/', path: 'name' }),
  'join twice': each('links[0]', {
    in: '',
    path: 'pier',
    join: { pier: { in: '', path: 'name' } },
  }),
  'join fails': each('some', { in: '', path: 'name' }),
  'join skips': { ...each('some', { in: '', path: 'name' }), onError: 'skip' },
  'join into': {
    in: 'port.json',
    path: 'piers',
    join: { piers: { link: 'id', in: '/piers/{}', path: 'name', into: 'n' } },
  },
  'join in place': {
    in: 'port.json',
    path: "piers[1].id[as(@, 'p')]",
    join: { 'piers.id': { path: 'boats[@.pier == $p].name' } },
  },
  'next link': { ...list, next: 'next' },
  'next sorted': { ...list, path: 'items[order-by: @]', next: 'next' },
  'next limit': { ...list, path: 'items[limit: 1]', next: 'next' },
  'next page': { ...list, next: { page: 'p' } },
  'next while': { ...list, next: { page: 'p', while: 'more' } },
  'next offset': { ...list, next: { offset: 'skip' } },
  'next cursor': { ...list, next: { cursor: 'after', path: 'cursor' } },
  maxPages: { ...list, next: 'next', maxPages: 1 },
  deref: { in: 'api.yaml', deref: true },
  'rows cells': { ...boats, fields: { n: 'name', t: 'tags', all: ['tags[*]'], lead: 'crew.lead' } },
  'rows as': {
    ...boats,
    fields: {
      f: { path: 'fare', as: 'number' },
      d: { path: 'built', as: 'date' },
      t: { path: 'id', as: 'text' },
      b: { path: 'pier', as: 'boolean' },
    },
  },
  'rows where': { ...boats, where: '@.pier == 1', orderBy: 'name', limit: 1, finish: 'id' },
  'rows hop': { ...boats, fields: { p: { link: 'pier', in: '/piers/{}', path: 'name' } } },
  'rows condition': { ...boats, fields: { c: '[@.id > 2 ? 1 : 0]', d: '[@.size ?? @.name]' } },
  'rows arrow': {
    ...index,
    rows: 'links',
    fields: { n: '-> name', s: { path: '-> size', as: 'number' } },
    orderBy: 's ~DESC',
  },
  'rows levels': {
    ...index,
    rows: ['links -> ', 'trip'],
    fields: { n: '^name', at: 'at', id: '^^ids[0]' },
  },
  'rows nested': {
    ...index,
    rows: 'links',
    fields: { t: { link: '', rows: 'trip', fields: { at: 'at' } } },
  },
  'rows skip': { ...index, rows: 'some', fields: { n: '-> name' }, onError: 'skip' },
  'rows paged': { in: 'list', rows: 'items', next: { page: 'p' } },
  'rows of one': { in: 'port.json', fields: { n: 'name', c: 'boats[count]' } },
  'rows XML': { ...items, fields: { t: 'title', a: 'author', e: 'enclosure', g: 'tag' } },
  'rows XML number': { ...items, fields: { p: { path: 'p', as: 'number' } } },
  'rows XML own text': { ...items, fields: { a: "[@.author['#text'] ?? @.author.name]" } },
  'rows XML not empty': { ...items, where: "@.enclosure != ''", finish: 'id' },
  'rows HTML': {
    in: 'shop.html',
    rows: '[css: .card]',
    fields: { n: 'h3', u: { path: '..a.href', as: 'url' } },
  },
  'rows HTML numbers': {
    in: 'figures.html',
    rows: '..p',
    fields: { v: { path: '', as: 'number' } },
  },
  'rows table': { in: 'shop.html', rows: '..table[table]', fields: { s: 'Size', n: 'Stock' } },
  'rows CSV': {
    in: 'sales.csv',
    rows: '[*]',
    where: '@.sum > 1',
    orderBy: 'sum ~DESC',
    finish: 'item',
  },
};

export const QUERY_CALLS: Call[] = Object.entries(QUERIES).map(([name, query]) => [
  `run ${name}`,
  async () => {
    const { value, errors } = await core.run(query, { baseUrl: BASE, transport });
    return errors.length > 0 ? { value, errors: errors.map(({ code }) => code) } : value;
  },
]);
