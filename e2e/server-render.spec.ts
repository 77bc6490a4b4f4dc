import { redirect, send } from '../projects/wizard-query/spec-support/test-server';
import { expect, serverBuild, test } from './fixtures';

const all = () => true;

/** Renders a chain, and gives all that the page carries besides what it shows. */
async function carriedBy(serve, start, hydration) {
  const other = await serve({ '/1': { name: 'far', rest: 'hidden far' } });
  const links = [`${other.origin}/1`, 'near'];
  const home = await serve({
    '/list': links,
    '/private': links,
    '/uncached': send(links, { 'cache-control': 'no-store' }),
    '/near': { name: 'near', rest: 'hidden near' },
    '/moved': redirect('/on?token=between'),
    '/on?token=between': redirect('/list'),
    '/private-moved': redirect('/list'),
  });
  const { renderChain, document } = await serverBuild();
  const html = await renderChain(document, `${home.origin}/`, start, hydration);
  expect(/<p>([^<]*)/.exec(html)?.[1]).toBe('far,near');
  const state = JSON.parse(/id="ng-state"[^>]*>([^<]*)/.exec(html)?.[1] ?? '{}');
  return JSON.stringify(state, (key, value) =>
    key === 'b' || key === 'body' ? atob(value) : value,
  );
}

test('the page carries public documents, the result, and a redirect without the steps between', async ({
  serve,
}) => {
  const carried = await carriedBy(serve, '/moved', all);
  for (const part of ['hidden far', 'hidden near', '"/moved":"/list"', '["far","near"]'])
    expect(carried).toContain(part);
  expect(carried).not.toContain('between');
});

for (const [situation, start, hydration] of [
  ['without hydration', '/list', 'none'],
  ['without the transfer cache', '/moved', 'no cache'],
  ['with a filter that refuses all', '/list', () => false],
  ['with a filter that refuses the first', '/moved', (url) => url !== '/moved'],
  ['behind an authenticated document', '/private', all],
  ['behind an authenticated redirect', '/private-moved', all],
  ['behind a document that may not be stored', '/uncached', all],
]) {
  test(`the page carries nothing ${situation}`, async ({ serve }) => {
    expect(await carriedBy(serve, start, hydration)).not.toMatch(/hidden|far|near|list/);
  });
}

test('the page carries neither a document that the filter refuses, nor the result', async ({
  serve,
}) => {
  const carried = await carriedBy(serve, '/list', (url) => url.startsWith('/'));
  expect(carried).toContain('hidden near');
  expect(carried).not.toContain('far');
});
