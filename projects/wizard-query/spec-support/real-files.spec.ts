import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { DOMParser } from '@xmldom/xmldom';
import { parse, query, run } from 'wizard-query/core';
import { rejectionOf, useServers } from './helpers';
import { folder } from './test-server';

// Other people's files, which are not part of the repository. CONTRIBUTING.md lists them.
const root = process.env['REAL_FILES'];
const read = (name) => parse(readFileSync(`${root}/${name}`), { url: name });
const serve = useServers();

(root ? describe : describe.skip)('real files', () => {
  it('follows PokeAPI from the list through 68 berries to their firmness', async () => {
    const server = await serve({}, folder(`${root}/pokeapi`, { index: 'index.json' }));
    const firmness = { 'firmness.url': { in: '', path: 'name' } };
    const { value } = await run(
      {
        in: '/api/v2/berry/',
        path: 'results.url',
        join: { 'results.url': { in: '', path: 'firmness.url', join: firmness } },
      },
      { baseUrl: server.origin },
    );
    const json = (url) => JSON.parse(readFileSync(`${root}/pokeapi${url}index.json`, 'utf8'));
    expect(value).toHaveLength(68);
    expect(value).toEqual(
      json('/api/v2/berry/').results.map(({ url }) => json(url).firmness?.name ?? null),
    );
    expect(server.requests).toHaveLength(1 + 68 + 5);
    expect(new Set(server.urls()).size).toBe(server.requests.length);
  });

  it("resolves the petstore's $refs through a join", async () => {
    const server = await serve({}, folder(`${root}/petstore`));
    const { value, documents } = await run(
      { in: '/spec/swagger.yaml', path: '..$ref', join: { '..$ref': { in: '' } } },
      { baseUrl: server.origin },
    );
    expect(value).not.toContain(null);
    expect(value).toContainEqual(expect.objectContaining({ name: 'tags', in: 'query' }));
    expect(value).toContainEqual(expect.objectContaining({ required: ['code', 'message'] }));
    expect(documents.map(({ format }) => format)).toEqual(Array(5).fill('yaml'));
  });

  it.each([
    ['Brazil', 0],
    ['Australia', 1],
    ['Canada', 1],
  ])('reads the OPML of %s with %i warning(s)', async (name, warnings) => {
    const document = await read(`opml/${name}.opml`);
    const written = readFileSync(`${root}/opml/${name}.opml`, 'utf8').match(/xmlUrl=/g);
    expect(query(document, '..xmlUrl[count]')).toBe(written?.length);
    expect(document.warnings).toHaveLength(warnings);
  });

  it('locates the unescaped quotes in the OPML of Russia', async () => {
    const { code, line = 0, column = 0 } = await rejectionOf(read('opml/Russia.opml'));
    expect(code).toBe('parse');
    const lines = readFileSync(`${root}/opml/Russia.opml`, 'utf8').split('\n');
    expect(lines[line - 1].slice(0, column - 1)).toMatch(/="[^"=]*" ?\S*$/);
  });

  it('finds the three largest berries, and their firmness', async () => {
    const server = await serve({}, folder(`${root}/pokeapi`, { index: 'index.json' }));
    const fields = { name: 'name', size: 'url -> size', firmness: 'url -> firmness.url -> name' };
    const query = {
      in: '/api/v2/berry/',
      rows: 'results',
      fields,
      orderBy: 'size ~DESC',
      limit: 3,
    };
    const { value } = await run(query, { baseUrl: server.origin });
    expect([value.length, value[0]]).toEqual([
      3,
      { name: 'belue', size: 300, firmness: 'very-soft' },
    ]);
    expect(server.requests.length).toBeLessThanOrEqual(72);
  });

  it('gives posts with their author and comments, and the first 20 photos', async () => {
    const all = JSON.parse(readFileSync(`${root}/jsonplaceholder.json`, 'utf8'));
    const server = await serve({}, (response, _, { url }) => {
      const { pathname, searchParams } = new URL(url, 'http://localhost');
      const [, kind, id, below] = pathname.split('/');
      const page = Number(searchParams.get('_page') ?? 1);
      const listed = kind === 'photos' ? all.photos.slice(page * 10 - 10, page * 10) : all[kind];
      response.end(
        JSON.stringify(
          below ? all[below].filter(({ postId }) => postId == id) : id ? all[kind][id - 1] : listed,
        ),
      );
    });
    const go = async (query) =>
      (await run({ rows: '[*]', ...query }, { baseUrl: server.origin })).value;
    const fields = {
      title: 'title',
      author: { link: 'userId', in: '/users/{}', path: 'name' },
      comments: { link: 'id', in: '/posts/{}/comments', rows: '[*]', fields: { email: 'email' } },
    };
    expect(await go({ in: '/posts', fields })).toEqual(
      all.posts.map(({ id, title, userId }) => ({
        title,
        author: all.users[userId - 1].name,
        comments: all.comments
          .filter(({ postId }) => postId === id)
          .map(({ email }) => ({ email })),
      })),
    );
    expect(server.requests.splice(0)).toHaveLength(1 + 10 + 100);
    expect(await go({ in: '/photos', next: { page: '_page' }, limit: 20 })).toEqual(
      all.photos.slice(0, 20),
    );
    expect(server.requests).toHaveLength(2);
  });

  it('dereferences the petstore as json-schema-ref-parser does', async () => {
    const server = await serve({}, folder(`${root}/petstore`));
    // In a process of its own, since it is an ES module that Jest cannot load.
    const oracle = `import { dereference } from '@apidevtools/json-schema-ref-parser';
      console.log(JSON.stringify(await dereference(process.argv[1])));`;
    const expected = execFileSync(process.execPath, [
      '--input-type=module',
      '-e',
      oracle,
      `${root}/petstore/spec/swagger.yaml`,
    ]);
    expect((await run({ in: `${server.origin}/spec/swagger.yaml`, deref: true })).value).toEqual(
      JSON.parse(expected),
    );
    expect(server.requests).toHaveLength(5);
  });

  it('reads the table of films', async () => {
    const films = query(await read('pages/time-loop-films.html'), '[css: table.wikitable][table]');
    expect(films).toHaveLength(72);
    expect(films).toContainEqual(expect.objectContaining({ Film: 'Groundhog Day', Year: '1993' }));
  });

  it("reads New Zealand's infobox as the page shows it", async () => {
    const pairs = query(
      await read('pages/new-zealand.html'),
      '[css: .infobox tr:has(> th + td)][[text(@.th), text(@.td)]]',
    );
    expect(Object.fromEntries(pairs)).toMatchObject({
      'Largest city': 'Auckland',
      Currency: 'New Zealand dollar ($) (NZD)',
    });
    expect(pairs.filter(([, value]) => value === '')).toEqual([]);
  });

  it('reads every paragraph of an article, in order', async () => {
    const xml = readFileSync(`${root}/pages/elife00013.xml`, 'utf8');
    const [body] = Array.from(
      new DOMParser().parseFromString(xml, 'text/xml').getElementsByTagName('body'),
    );
    const texts = query(await read('pages/elife00013.xml'), 'body..p[text(@)]');
    expect(texts).toEqual(Array.from(body.getElementsByTagName('p'), (p) => p.textContent.trim()));
    expect(texts.filter(Boolean)).toHaveLength(80);
  });

  it('reads the country codes', async () => {
    const document = await read('country-codes.csv');
    expect(query(document, '[keys(@).length][distinct]')).toEqual([56]);
    expect(query(document, '[count]')).toBe(249);
    expect(query(document, "[@['ISO3166-1-Alpha-2'] == 'NA'].official_name_ru")).toEqual([
      'Намибия',
    ]);
    expect(document.warnings).toEqual([]);
  });
});
