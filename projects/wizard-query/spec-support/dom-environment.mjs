import { TestEnvironment } from 'jest-environment-jsdom';

/** jsdom, plus the web APIs that browsers have and it lacks. */
export default class DomEnvironment extends TestEnvironment {
  async setup() {
    await super.setup();
    Object.assign(this.global, { TextDecoder, TextEncoder });
  }
}
