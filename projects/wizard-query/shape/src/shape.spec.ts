import { parse, run } from 'wizard-query/core';
import { read, shape } from 'wizard-query/shape';
import { z } from 'zod';
import { deepFreeze, rejectionOf, thrownBy, useServers } from '../../spec-support/helpers';

const serve = useServers();

it('reports every issue with its path', () => {
  const rows = shape([
    { n: Number, tags: [String], deep: shape({ on: Boolean }), mail: z.email() },
  ]);
  const { issues } = rows.validate([{ n: '1', tags: ['a', 2], deep: {}, mail: 'x' }, null]);
  expect(issues.map(({ path }) => path)).toEqual([
    [0, 'n'],
    [0, 'tags', 1],
    [0, 'deep', 'on'],
    [0, 'mail'],
    [1],
  ]);
  expect(thrownBy(() => rows.parse([{}]))).toMatchObject({
    code: 'schema',
    path: '[0].n',
    message: expect.stringContaining('expected a number, but it is missing'),
  });
});

it('applies optional, default, filter and transform, and keeps other keys', () => {
  const spec = {
    a: { $type: String, $optional: true },
    b: { $type: Number, $default: 5 },
    list: [{ $type: Number, $filter: (n) => n > 1, $transform: String }],
    $ref: String,
  };
  expect(
    shape(spec).parse(deepFreeze({ a: null, list: [1, 2], $ref: 'r', other: 1 })),
  ).toStrictEqual({ b: 5, list: ['2'], $ref: 'r', other: 1 });
});

it('gives each result its own default, and leaves no hole in a list', () => {
  const list = shape([{ $type: [String], $default: [] }]).parse([null, null]);
  expect(list[0]).not.toBe(list[1]);
  expect(shape([{ $type: Number, $optional: true }]).parse([1, null])).toStrictEqual([1]);
});

it('describes an element whose attribute is optional', () => {
  const title = shape(
    { lang: { $type: String, $optional: true }, '#text': String },
    { coerce: true },
  );
  expect(title.parse('Emma')).toEqual({ '#text': 'Emma' });
});

it('awaits async functions, and reports one that fails', async () => {
  const doubled = shape([
    {
      $type: Number,
      $filter: async (n) => n !== 2,
      $transform: async (n) => (n > 0 ? n * 2 : JSON.parse('')),
    },
  ]);
  expect(await doubled.parseAsync([1, 2, 3])).toEqual([2, 6]);
  expect(await rejectionOf(doubled.parseAsync([1, 0]))).toMatchObject({
    path: '[1]',
    message: expect.stringContaining('$transform threw'),
  });
  expect(thrownBy(() => doubled.parse([1])).message).toContain('parseAsync');
});

it('turns XML and CSV into typed data with coerce', async () => {
  const spec = {
    b: [
      {
        on: Boolean,
        n: Number,
        t: String,
        gap: { $type: Number, $optional: true },
        none: [String],
      },
    ],
  };
  const document = await parse('<r><b on="true"><n>007</n><t lang="en">12</t><gap/></b></r>');
  expect(shape(spec, { coerce: true }).parse(document)).toEqual({
    b: [{ on: true, n: 7, t: '12', none: [] }],
  });
  expect(
    shape([{ n: Number }], { coerce: true }).validate(
      await parse('n\n1\nx\n9007199254740995', { format: 'csv' }),
    ).issues,
  ).toHaveLength(2);
});

it('reads and writes only own keys', () => {
  expect(shape({ constructor: Object }).validate({}).issues).toHaveLength(1);
  const parsed = shape({ ['__proto__']: { n: Number } }).parse(JSON.parse('{"__proto__":{"n":1}}'));
  expect([Object.keys(parsed), parsed.n]).toEqual([['__proto__'], undefined]);
});

it.each([
  [{ a: [String, Number] }, 'a'],
  [{ a: [{ b: 'string' }] }, 'a[0].b'],
  [{ a: { $optional: true } }, 'a'],
  [{ $type: String, $optinal: true }, ''],
  [{ a: Date }, 'a'],
  [{ $type: String, $filter: 1 }, ''],
])('says where the spec %j is bad', (spec, path) => {
  expect(thrownBy(() => shape(spec))).toMatchObject({ code: 'invalid-query', path });
});

it("fits a query's schema", async () => {
  const { origin } = await serve({ '/a.xml': '<r><n>1</n></r>' });
  expect(
    (await run({ in: `${origin}/a.xml`, path: 'n', schema: shape([Number], { coerce: true }) }))
      .value,
  ).toEqual([1]);
  expect(
    (await rejectionOf(run({ in: `${origin}/a.xml`, path: 'n', schema: shape(Number) }))).code,
  ).toBe('schema');
});

describe('read', () => {
  it('reads by type', async () => {
    const config = read(
      await parse('port: "80"\nrate: 1.5\non: false\nhosts: [a]\ndb: {name: x}', {
        format: 'yaml',
      }),
    );
    expect([
      config.int('port'),
      config.float('rate'),
      config.bool('on'),
      config.string('hosts[0]'),
      config.array('hosts'),
      config.object('db'),
    ]).toEqual([80, 1.5, false, 'a', ['a'], { name: 'x' }]);
    expect([
      config.int('rate', 0),
      config.string('db.name.x', undefined),
      config.array('port', null),
    ]).toEqual([0, undefined, null]);
    expect([config.int('$.port'), thrownBy(() => config.int('$.nope')).code]).toEqual([
      80,
      'not-found',
    ]);
    expect(thrownBy(() => config.int('rate'))).toMatchObject({ code: 'schema', path: 'rate' });
    expect(thrownBy(() => config.array('db.nope'))).toMatchObject({
      code: 'not-found',
      path: 'db.nope',
    });
  });

  it('reads a lone XML element as a list', async () => {
    const xml = read(await parse('<r><n u="g">5</n></r>'));
    expect([xml.int('r.n'), xml.array('n')]).toEqual([5, [{ u: 'g', '#text': '5' }]]);
  });
});
