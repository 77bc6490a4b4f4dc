import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { DEMO_PATH, expect, type Explorer } from './fixtures';

/** Compiles the code of each kind against the built package, with strict templates. */
export async function expectCodeToCompile(explorer: Explorer) {
  mkdirSync(`${__dirname}/../tmp`, { recursive: true });
  const folder = mkdtempSync(`${__dirname}/../tmp/snippets-`);
  for (const [i, kind] of ['Component', 'Service', 'Directive', 'Without Angular'].entries())
    writeFileSync(`${folder}/snippet-${i}.ts`, await explorer.code(kind));
  const config = {
    extends: '../../tsconfig.built.json',
    compilerOptions: { noEmit: true },
    include: ['*.ts'],
  };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify(config));
  expect((await promisify(execFile)('npx', ['ngc', '-p', folder])).stdout).toBe('');
  rmSync(folder, { recursive: true });
}

/** The copied code compiles, and in another app its query gives the rows that the explorer has. */
export async function expectCodeToGiveTheRows(explorer: Explorer, options = {}) {
  const { page, server } = explorer;
  const rows = JSON.parse(await explorer.download('JSON'));
  await expectCodeToCompile(explorer);
  const [, literal] = /chainSelect\(([^]*)\);/.exec(await explorer.code('Service'));
  const query = new Function(`return ${literal}`)();
  await page.goto(server.origin);
  await page.waitForFunction(() => 'runQuery' in window);
  const given = [query, { ...options, baseUrl: server.origin + DEMO_PATH }];
  const run = ([copied, settings]) => {
    // Past the app's interceptor, which has a token of its own.
    const transport = async ({ url, headers }) => {
      const response = await fetch(url, { headers });
      return { status: response.status, body: await response.text() };
    };
    return window['runWith'](copied, settings.headers ? { ...settings, transport } : settings);
  };
  expect(await page.evaluate(run, given)).toEqual(rows);
  return rows;
}
