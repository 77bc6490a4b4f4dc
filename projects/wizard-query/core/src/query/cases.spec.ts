import { run } from 'wizard-query/core';
import { cases, files } from '../../../spec-support/cases/queries.json';
import { rejectionOf, useServers } from '../../../spec-support/helpers';

const serve = useServers();

it.each(cases.map((example) => [JSON.stringify(example.query), example]))(
  '%s',
  async (_, example) => {
    const server = await serve();
    for (const [url, text] of Object.entries(files))
      server.routes[url] = text.replaceAll('{origin}', server.origin);
    const running = run(example.query, { baseUrl: server.origin });
    if (example.error) {
      expect((await rejectionOf(running)).code).toBe(example.error);
    } else {
      const { value, errors } = await running;
      expect(value).toEqual(example.expect);
      expect(errors.map(({ code }) => code)).toEqual(example.errors ?? []);
    }
    if (example.requests !== undefined) expect(server.requests).toHaveLength(example.requests);
  },
);
