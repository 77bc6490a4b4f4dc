import { text } from 'node:stream/consumers';
import { send, status } from '../projects/wizard-query/spec-support/test-server';
import { expect, test } from './fixtures';

const OPEN = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };

test('a POST is set in the Request panel, and paged in its body', async ({
  explorer,
  page,
  server,
}) => {
  server.routes['/graphql'] = async (response, attempt, request) => {
    if (request.method !== 'POST') return status(405)(response, attempt, request);
    const isFirst = !JSON.parse(await text(request)).variables?.after;
    const pageInfo = { endCursor: isFirst ? 'a' : 'b', hasNextPage: isFirst };
    return send({ data: { nodes: [{ n: isFirst ? 1 : 2 }], pageInfo } })(
      response,
      attempt,
      request,
    );
  };
  await explorer.open({ in: '/graphql' });
  await explorer.button('Request').click();
  await page.getByLabel('Method').selectOption('POST');
  await page.getByLabel('Body').fill('{ query: 1 }');
  await explorer.button('Apply').click();
  await expect(page.getByRole('group', { name: 'Request' })).toContainText('not valid JSON');
  await page.getByLabel('Body').fill('{ "query": "{ nodes { n } }" }');
  await explorer.button('Apply').click();
  await explorer.plus(/^n 1/);
  await explorer.button('All pages').click();
  await explorer.expectTable([['n'], [1], [2]]);

  const sent = server.urls().length;
  await page.reload();
  await expect(page.getByRole('region', { name: 'Run this shared query?' })).toContainText('POST');
  expect(server.urls().slice(sent)).not.toContain('/graphql');
});

test('a typed header does not follow a redirect to another origin', async ({
  explorer,
  page,
  serve,
  server,
}) => {
  const other = await serve({}, send([1], OPEN));
  server.routes['/moved'] = status(302, { location: `${other.origin}/there` });
  await explorer.open();
  await explorer.button('Request').click();
  await page.getByLabel('Header', { exact: true }).fill('X-Api-Key');
  await page.getByLabel('Value, sent only').fill('s3cr3t');
  await explorer.button('Apply').click();
  await explorer.openUrl('/moved');
  await expect(page.getByRole('alert')).toContainText('Open the final address');
  expect(server.requests.find(({ url }) => url === '/moved').headers['x-api-key']).toBe('s3cr3t');
  expect(other.requests).toEqual([]);
});

test('a 401 behind a link asks for a header for that origin alone', async ({
  explorer,
  page,
  serve,
  server,
}) => {
  const locked = await serve({}, (response, attempt, request) => {
    if (request.method === 'OPTIONS')
      return response
        .writeHead(204, { ...OPEN, 'access-control-allow-headers': 'authorization' })
        .end();
    if (request.headers.authorization !== 'pass')
      return response.writeHead(401, OPEN).end('Members only');
    return send({ depth: 4 }, OPEN)(response, attempt, request);
  });
  server.routes['/ports'] = send([{ url: `${locked.origin}/north` }]);
  await explorer.open({ in: '/ports', rows: '', fields: { depth: 'url -> depth' } });
  await explorer.button('Run').click();
  await expect(page.getByRole('alert')).toContainText('Members only');
  await page.getByLabel(`Value, sent only to ${locked.origin}`).fill('pass');
  await explorer.button('Apply').click();
  await explorer.expectTable([['depth'], [4]]);
  expect(server.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

test('a CORS failure offers Paste, and a proxy that gets the file', async ({
  explorer,
  page,
  serve,
}) => {
  const closed = await serve({ '/a.json': '{}' });
  const proxy = await serve({}, send([{ via: 'proxy' }], OPEN));
  await explorer.open();
  await explorer.openUrl(`${closed.origin}/a.json`);
  await expect(page.getByRole('alert')).toContainText('Set a proxy under Request');
  await expect(explorer.button('Paste')).toBeVisible();
  await explorer.button('Set a proxy').click();
  await page.getByLabel('Proxy').fill(`${proxy.origin}/?url={}`);
  await explorer.button('Apply').click();
  await explorer.expectTable([['via'], ['proxy']]);
  expect(proxy.urls()).toEqual([`/?url=${encodeURIComponent(`${closed.origin}/a.json`)}`]);
});

test('a link and code for pasted data say that it is not in them, and it can be pasted again', async ({
  explorer,
  page,
}) => {
  const paste = async () => {
    await explorer.button('Paste…').click();
    await page.getByLabel('Text to open').fill('[{"a":1,"b":2}]');
    await explorer.button('Open text').click();
  };
  await explorer.open();
  await paste();
  await explorer.plus(/^a 1/);
  expect(await explorer.code()).toContain('data is not in this code');
  await explorer.button('Copy link').click();
  await expect(explorer.button('Link copied, without your data')).toBeVisible();
  await page.reload();
  await expect(page.getByRole('main')).toContainText('which is not in the link');
  await paste();
  await explorer.expectTable([['a'], [1]]);
});
