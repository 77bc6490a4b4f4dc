import { run } from 'wizard-query/core';
import queries from '../../../spec-support/cases/queries.json';
import rows from '../../../spec-support/cases/rows.json';
import { rejectionOf, useServers } from '../../../spec-support/helpers';

const serve = useServers();

it.each(
  [queries, rows].flatMap(({ cases, files }) =>
    cases.map((example) => [JSON.stringify(example.query), example, files]),
  ),
)('%s', async (_, example, files) => {
  const server = await serve();
  for (const [url, text] of Object.entries(files))
    server.routes[url] = text.replaceAll('{origin}', server.origin);
  const running = run(example.query, { baseUrl: server.origin });
  if (example.error) {
    expect((await rejectionOf(running)).code).toBe(example.error);
  } else {
    const { value, errors, warnings } = await running;
    expect(value).toEqual(example.expect);
    expect(errors.map(({ code }) => code)).toEqual(example.errors ?? []);
    if (files === rows.files)
      expect(warnings).toEqual(example.warns ? [expect.stringContaining(example.warns)] : []);
  }
  if (example.requests !== undefined) expect(server.requests).toHaveLength(example.requests);
});
