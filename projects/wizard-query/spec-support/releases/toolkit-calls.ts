import * as collection from 'wizard-query/collection';
import * as edit from 'wizard-query/edit';
import * as shapes from 'wizard-query/shape';
import { entries, named, type Call } from './call';
import { open, PORT } from './documents';

const boats = () => collection.from(PORT, 'boats');
const items = async () => collection.from(await open('feed.xml'), 'item');

const CONDITIONS: [string, string[], unknown][] = [
  ['fare', entries`= ¦ != ¦ === ¦ !== ¦ > ¦ < ¦ >= ¦ <=`, 12],
  ['fare', entries`eq ¦ neq`, ''],
  ['name', entries`startswith ¦ endswith ¦ contains ¦ match ¦ gt`, 'a'],
  ['tags', entries`= ¦ != ¦ contains`, 'car'],
  ['pier', entries`in ¦ notin`, ['2', 9]],
  ['size', entries`null ¦ notnull ¦ =`, null],
  ['built', entries`> ¦ <`, '2000-01-01'],
];
const XML_CONDITIONS: typeof CONDITIONS = [
  ['enclosure', entries`= ¦ !=`, ''],
  ['link', entries`= ¦ !=`, ''],
  ['p', entries`> ¦ =`, 7],
  ['title', entries`= ¦ startswith ¦ contains`, 'Rope'],
  ['tag', entries`= ¦ contains`, 'y'],
];

const filtering = (
  group: string,
  source: typeof items | typeof boats,
  conditions: typeof CONDITIONS,
) =>
  conditions.flatMap(([key, operators, value]) =>
    operators.map((operator): Call => [
      `${group} where ${key} ${operator} ${JSON.stringify(value)}`,
      async () => (await source()).where(key, operator, value).pluck('id'),
    ]),
  );

const STATEMENTS = entries`
  * FROM piers ¦ DISTINCT pier FROM boats ¦ name AS n, crew.lead FROM boats ¦ id FROM boats WHERE fare > 10 ¦ id FROM boats WHERE size IS NULL
  id FROM boats WHERE name LIKE '%U%' ¦ id FROM boats WHERE pier IN (2, 9) ¦ id FROM boats WHERE size BETWEEN 40 AND 50
  id FROM boats WHERE NOT size > 45 ¦ id FROM boats WHERE tags = 'car' OR id = 3 ¦ id FROM boats ORDER BY size DESC ¦ id FROM boats ORDER BY name
  id FROM boats LIMIT 1 OFFSET 1 ¦ pier, COUNT(*), SUM(size) FROM boats GROUP BY pier ¦ pier FROM boats GROUP BY pier HAVING COUNT(*) > 1
  AVG(fare), MIN(fare), MAX(name), COUNT(size) FROM boats ¦ GROUP_CONCAT(name) FROM boats ¦ COUNT(DISTINCT pier) FROM boats
  b.id, p.pier FROM boats b JOIN piers p ON p.id = b.pier ¦ b.id, p.id FROM boats b LEFT JOIN piers p ON p.id = b.id
  id / 2, id / 2.0, id % 2, name || id FROM boats ¦ CASE WHEN size > 45 THEN 'big' ELSE 'small' END AS c FROM boats
  CAST(fare AS INTEGER) AS a, CAST(id AS TEXT) AS b FROM boats ¦ COALESCE(size, 0) AS a, NULLIF(pier, 1) AS b, ABS(-id) AS c FROM boats
  UPPER(name) AS a, SUBSTR(name, 2, 2) AS b, LENGTH(name) AS c, ROUND(fare) AS d FROM boats`;
const XML_STATEMENTS = entries`
  id FROM item WHERE enclosure != '' ¦ id FROM item WHERE enclosure = '' ¦ SUM(p) FROM item ¦ id FROM item WHERE title LIKE 'r%' ¦ id FROM item ORDER BY title`;

const ORDER = { lines: [{ n: 1 }, { n: 12, tags: ['a'] }], to: 'Ann' };
const EDITED = entries`
  to ¦ a.b ¦ lines.n ¦ lines[0] ¦ lines[-1].n ¦ lines[3] ¦ lines[*].tags ¦ lines[@.n > 9].n ¦ lines[@.n > 99] ¦ ..n ¦ lines.tags[*] ¦ lines[1:]
  $.lines[?@.n < 9] ¦ /lines/0/n`;
const RULES = [
  { from: 'to', to: 'buyer.name' },
  { from: 'lines[*:i].n', to: '[:i].count' },
  { from: 'lines[*:i].n', to: 'all[+]' },
  { from: 'lines[*:i].n', to: '[{@.n}]' },
  { from: 'lines[*:i].tags', to: 't[:i]', default: [] },
  { from: 'lines[*:i][@.n > 9].n', to: 'big[+]' },
  { from: 'lines.n', to: 'ns' },
  { from: 'nothing', to: 'x', required: true },
];

const SPECS = {
  number: Number,
  string: String,
  boolean: Boolean,
  list: [Number],
  object: { n: Number },
  optional: { n: { $type: Number, $optional: true } },
  default: { n: { $type: Number, $default: 0 } },
  filter: [{ $type: Number, $filter: (n) => n > 1 }],
  transform: { $type: Number, $transform: (n) => n * 2 },
};
const SHAPED = ['2', 'true', null, [1, '2'], { n: '', x: 1 }, { '#text': '3', u: 'm' }];

function validated(spec: unknown, value: unknown, coerce: boolean) {
  const result = shapes.shape(spec, { coerce }).validate(value);
  return result.issues ? { issues: result.issues.map(({ path }) => path) } : result.value;
}

const idsAfterRemoving = async (path: string) =>
  [edit.remove(await open('feed.xml'), path).item].flat().map(({ id }) => id);

export const TOOLKIT_CALLS: Call[] = [
  ...filtering('from', boats, CONDITIONS),
  ...filtering('from XML', items, XML_CONDITIONS),
  ...named('from', {
    orWhere: () => boats().where('id', 1).where('pier', 2).orWhere('id', 3).pluck('id'),
    whereGroup: () =>
      boats()
        .where('pier', 1)
        .whereGroup((g) => g.where('id', 2).orWhere('id', 3))
        .pluck('id'),
    predicate: () =>
      boats()
        .where(({ id }) => id > 1)
        .count(),
    ignoreCase: () => boats().where('name', '=', 'AUK', { ignoreCase: true }).pluck('id'),
    whereNull: () => boats().whereNull('crew').pluck('id'),
    whereType: () => boats().whereType('size', 'number').pluck('id'),
    macro: () =>
      boats()
        .macro('near', (a, b) => Math.abs(a - b) < 9)
        .where('size', 'near', 50)
        .pluck('id'),
    select: () => boats().select('id', 'crew.lead').get(),
    alias: () => boats().select({ n: 'tags[count]' }).get(),
    sort: () => collection.from(['b', 10, '9', null, 'A']).sort().get(),
    sortBy: () => boats().sortBy('fare', 'desc').pluck('id'),
    groupBy: () => boats().groupBy('pier').select({ k: 'key', n: 'items[count]' }).get(),
    distinct: () => boats().distinct('pier').pluck('id'),
    window: () => boats().offset(1).limit(1).pluck('id'),
    join: () => boats().join(PORT.piers, 'pier', 'id').select('id', 'pier').get(),
    leftJoin: () => boats().leftJoin(PORT.piers, 'id', 'id').pluck('pier'),
    chunk: () => boats().at('id').chunk(2),
    ends: () => [boats().first().id, boats().last().id, boats().nth(-2).id, boats().exists()],
    totals: () => [
      boats().sum('fare'),
      boats().avg('size'),
      boats().min('built'),
      boats().max('size'),
    ],
    find: () => boats().find('[0].tags'),
    'XML sum': async () => (await items()).sum('p'),
    'XML sortBy': async () => (await items()).sortBy('title').pluck('id'),
    pathOf: () => String(collection.pathOf().boats.filter((boat) => boat.size.atLeast(50)).name),
  }),
  ...STATEMENTS.map((text): Call => [`sql ${text}`, () => collection.sql(PORT, `SELECT ${text}`)]),
  ...XML_STATEMENTS.map((text): Call => [
    `sql ${text}`,
    async () => collection.sql(await open('feed.xml'), `SELECT ${text}`),
  ]),
  ...[...EDITED, ...entries`lines[+] ¦ to[+] ¦ /lines/-`].map((path): Call => [
    `set ${path}`,
    () => edit.set(ORDER, path, 0),
  ]),
  ...EDITED.flatMap((path): Call[] => [
    [`update ${path}`, () => edit.update(ORDER, path, (value) => typeof value)],
    [`remove ${path}`, () => edit.remove(ORDER, path)],
  ]),
  ...entries`item[@.enclosure == ''] ¦ item[@.link == ''] ¦ item[@.title == 'Oar']`.map(
    (path): Call => [`remove ${path}`, () => idsAfterRemoving(path)],
  ),
  ...RULES.map((rule): Call => [
    `transform ${rule.from} to ${rule.to}`,
    () => edit.transform(ORDER, [rule]),
  ]),
  ...named('edit', {
    resolve: () =>
      edit.resolve(PORT, [{ path: 'boats[1].pier', as: 'p' }, { path: 'piers[@.id == $p].pier' }]),
    flatten: () => edit.flatten({ a: [{}, null], 'b.c': [] }),
    unflatten: () => edit.unflatten(edit.flatten(ORDER)),
    diff: () => edit.diff(ORDER, { lines: [{ n: 2 }], by: 'Bob' }),
    toPatch: () => edit.toPatch(edit.diff([1, 2, 3], [2])),
    pathToPointers: () => edit.pathToPointers(ORDER, '$..n'),
    pathToPointer: () => edit.pathToPointer(ORDER, '$.lines[?@.n > 9]'),
    pointerToPath: () => [edit.pointerToPath('/a/0'), edit.pointerToPath('/codes/200', PORT)],
  }),
  ...Object.entries(SPECS).flatMap(([name, spec]) =>
    [false, true].map((coerce): Call => [
      `shape ${name}${coerce ? ' coerced' : ''}`,
      () => SHAPED.map((value) => validated(spec, value, coerce)),
    ]),
  ),
  ...entries`item[0].p ¦ item[1].p ¦ item[2].p ¦ item[3].p ¦ item[0].link ¦ item[0].author`.flatMap(
    (path) =>
      ['float', 'string'].map((type): Call => [
        `read ${type} ${path}`,
        async () => shapes.read(await open('feed.xml'))[type](path),
      ]),
  ),
  ...['int', 'float', 'string', 'bool', 'array'].flatMap((type) =>
    entries`boats[0].fare ¦ open ¦ grid ¦ nothing`.map((path): Call => [
      `read ${type} ${path}`,
      () => shapes.read(PORT)[type](path),
    ]),
  ),
];
