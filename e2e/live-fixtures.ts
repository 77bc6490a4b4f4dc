import type { Locator, Page } from '@playwright/test';
import {
  send,
  type Responder,
  type TestServer,
} from '../projects/wizard-query/spec-support/test-server';
import { berryFiles } from './berry-files.mjs';
import { built, expect, test as base } from './fixtures';

export const RESOURCES = ['queryResource', 'rowsResource'];
export const LIST = '/api/v2/berry/';
export const berry = (id: number) => `${LIST}${id}/`;

/** The server of the app and its berries. A test changes `files`, or puts a route before one. */
class Api {
  readonly files = berryFiles();
  headers: Record<string, string> = {};
  server: TestServer;

  readonly respond: Responder = (...args) => {
    const file = this.files[args[2].url];
    return (file ? send(file, this.headers) : built('live-app'))(...args);
  };

  /** The URLs that were asked for since the last call. */
  taken() {
    return this.server.requests
      .splice(0)
      .map(({ url }) => url)
      .filter((url) => url.startsWith('/api/'));
  }

  /** Keeps the next request for a URL waiting. Gives, once it has come, the function that answers it. */
  hold(url: string) {
    return new Promise<(respond?: Responder) => void>((resolve) => {
      const before = this.server.routes[url];
      this.server.routes[url] = (...args) => {
        this.server.routes[url] = before;
        resolve((respond = (before as Responder) ?? this.respond) => respond(...args));
      };
    });
  }

  /** The rows that the screen should show, worked out without the library. */
  rows(pick = (berries) => berries) {
    const berries = this.files[LIST].results.map(({ name, url }) => {
      const { size, firmness } = this.files[url];
      return { name, size, firmness: this.files[firmness.url].name };
    });
    return pick(berries).map((row) => Object.values(row).join(' '));
  }
}

/** The app in `apps/live-app`. */
class App {
  readonly rows: Locator;

  constructor(
    private readonly page: Page,
    private readonly api: Api,
  ) {
    this.rows = page.getByRole('listitem');
  }

  open(setting: object, route = '') {
    const query = encodeURIComponent(JSON.stringify(setting));
    return this.page.goto(`${this.api.server.origin}/?setting=${query}#/${route}`);
  }

  /** Opens the berries, and waits for all of them. */
  async load(setting: object) {
    await this.open(setting);
    await this.expectRows(this.api.rows());
    expect(this.api.taken()).toHaveLength(74);
  }

  press(name: string) {
    return this.page.getByRole('button', { name }).click();
  }

  says(what: string) {
    return this.page.getByTestId(what);
  }

  /** Waits until no run is left, and the screen has these rows. */
  async expectRows(rows: string[]) {
    await expect(this.rows).toHaveText(rows);
    await expect(this.says('status')).toHaveText('resolved');
  }

  /** Notes each change to the list from now on: the rows after it, and those that it touched. */
  async watch() {
    const seen = await this.page.evaluateHandle(() => {
      const list = document.querySelector('ul');
      const seen = { states: [] as string[][], touched: [] as string[] };
      new MutationObserver((records) => {
        seen.states.push(Array.from(list.children, (row) => row.textContent));
        for (const { target, addedNodes, removedNodes } of records)
          for (const node of target === list ? [...addedNodes, ...removedNodes] : [target])
            seen.touched.push(node.textContent);
      }).observe(list, { subtree: true, childList: true, characterData: true, attributes: true });
      return seen;
    });
    return () => seen.jsonValue();
  }
}

export const test = base.extend<{ api: Api; app: App }>({
  api: async ({ serve }, use) => {
    const api = new Api();
    api.server = await serve({}, api.respond);
    await use(api);
  },
  app: ({ page, api }, use) => use(new App(page, api)),
});

export { expect };
