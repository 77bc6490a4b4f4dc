import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { folder } from '../projects/wizard-query/spec-support/test-server';
import { expect, test } from './fixtures';

const ROOT = `${__dirname}/..`;
const FILES = {
  '/boats.csv': 'name,url\nTern,tern.html\nAuk,auk.yaml\nEider,eider.xml',
  '/tern.html': '<!doctype html><title>Ferry</title>',
  '/auk.yaml': 'title: Tug',
  '/eider.xml': '<boat><title>Yacht</title></boat>',
};
let project: string;

// A Vite project of the recipe's files, each named by its first line, and a page that uses them.
test.beforeAll(async () => {
  mkdirSync(`${ROOT}/tmp`, { recursive: true });
  project = mkdtempSync(`${ROOT}/tmp/worker-`);
  const recipe = readFileSync(`${ROOT}/docs/recipes.md`, 'utf8')
    .split(/^## /m)
    .find((section) => section.startsWith('In a Web Worker'));
  for (const [, name, code] of recipe.matchAll(/^```js\n\/\/ (\S+)\n([^]*?)^```/gm))
    writeFileSync(`${project}/${name}`, code);
  writeFileSync(`${project}/package.json`, '{ "type": "module" }');
  writeFileSync(
    `${project}/index.html`,
    `<script type="module">
      import { runInWorker } from './run-in-worker.js';
      window.runInWorker = runInWorker;
    </script>`,
  );
  mkdirSync(`${project}/node_modules`);
  symlinkSync(`${ROOT}/dist/wizard-query`, `${project}/node_modules/wizard-query`, 'junction');
  await promisify(execFile)('npx', ['vite', 'build', project]);
});

test.afterAll(() => rmSync(project, { recursive: true }));

test("the recipe's worker loads its readers on demand, and passes on rows and errors", async ({
  page,
  serve,
}) => {
  const server = await serve(FILES, folder(`${project}/dist`));
  const scripts = () => server.urls().filter((url) => url.endsWith('.js')).length;
  const run = (query) =>
    page.evaluate(
      (query) => window['runInWorker'](query).catch(({ code, status }) => ({ code, status })),
      query,
    );
  await page.goto(server.origin);
  expect(await run({ in: 'gone.json' })).toEqual({ code: 'http', status: 404 });
  expect(page.workers()).toHaveLength(1);

  const before = scripts();
  expect(await run({ in: 'boats.csv', path: 'name' })).toEqual(['Tern', 'Auk', 'Eider']);
  expect(scripts()).toBeGreaterThan(before);
  expect(await run({ in: 'boats.csv', rows: '[*]', fields: { kind: 'url -> ..title' } })).toEqual([
    { kind: 'Ferry' },
    { kind: 'Tug' },
    { kind: 'Yacht' },
  ]);
});
