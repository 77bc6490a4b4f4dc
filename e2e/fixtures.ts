import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import {
  folder,
  startServer,
  type TestServer,
} from '../projects/wizard-query/spec-support/test-server';

const STRICT = { 'content-security-policy': "script-src 'self'" };
export const DEMO_PATH = '/some/sub-path/';

export function built(app: string, prefix = '/') {
  return folder(`${__dirname}/../dist/${app}/browser`, { prefix, headers: STRICT });
}

/** The exports of the server's production build, and the page that it renders into. */
export async function serverBuild() {
  const dist = `${__dirname}/../dist/ssr-app/server`;
  const document = readFileSync(`${dist}/index.server.html`, 'utf8');
  return { ...(await import(pathToFileURL(`${dist}/server.mjs`).href)), document };
}

/** The demo's explorer, by what a user sees. */
export class Explorer {
  readonly source: Locator;
  readonly result: Locator;
  readonly summary: Locator;

  constructor(
    readonly page: Page,
    readonly server: TestServer,
  ) {
    this.source = page.getByRole('tree', { name: 'Source' });
    this.result = page.getByRole('group', { name: 'Result', exact: true });
    this.summary = this.result.getByRole('status');
  }

  async open(query?: object) {
    const fragment = query ? `#q=${encodeURIComponent(JSON.stringify(query))}` : '';
    await this.page.goto(this.server.origin + DEMO_PATH + fragment);
    await expect(this.page.getByLabel('URL')).toBeVisible();
    await expect(this.page.locator('wizard-query textarea[rows="1"]')).toHaveCount(0);
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  row(text: string | RegExp) {
    return this.source.getByRole('treeitem').filter({ hasText: text }).first();
  }

  field(level = 1) {
    return this.page.locator(`.cm-content[aria-label="Path at level ${level}"]`);
  }

  async openUrl(url: string) {
    await this.page.getByLabel('URL').fill(url);
    await this.button('Open').click();
  }

  async menu(name: string, item: string) {
    await this.button(name).click();
    await this.page.getByRole('menuitem', { name: item, exact: true }).click();
  }

  async showTab(name: string) {
    await this.result.getByRole('tab', { name }).click();
  }

  async expectValue(value: unknown) {
    await this.showTab('JSON');
    await expect
      .poll(async () => JSON.parse(await this.result.locator('pre').innerText()))
      .toEqual(value);
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}

export const test = base.extend<{
  serve: typeof startServer;
  server: TestServer;
  explorer: Explorer;
}>({
  // Every test also fails for an uncaught error, or a breach of the Content Security Policy.
  page: async ({ page }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) =>
        /Content Security|^ERROR|NG0\d+/.test(message.text()) && faults.push(message.text()),
    );
    await use(page);
    expect(faults).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the parameter's pattern
  serve: async ({}, use) => {
    const open = [];
    await use(async (...args) => open[open.push(await startServer(...args)) - 1]);
    await Promise.all(open.map((server) => server.close()));
  },
  server: async ({ serve }, use) => {
    const [demo, app] = [built('demo-app', DEMO_PATH), built('module-app')];
    await use(
      await serve({}, (...args) => (args[2].url?.startsWith(DEMO_PATH) ? demo : app)(...args)),
    );
  },
  explorer: ({ page, server }, use) => use(new Explorer(page, server)),
});

export { expect };
