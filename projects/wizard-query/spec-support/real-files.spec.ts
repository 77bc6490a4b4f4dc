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
