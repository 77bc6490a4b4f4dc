import { run } from 'wizard-query/core';
import corrections from '../../../spec-support/cases/corrections.json';
import tables from '../../../spec-support/cases/tables.json';
import { rejectionOf, useServers } from '../../../spec-support/helpers';

const serve = useServers();

/** A list gives its answers in turn. */
const answering = (file) => (response, attempt) => {
  const answer = Array.isArray(file) ? file[Math.min(attempt, file.length) - 1] : file;
  const {
    status = 200,
    headers = {},
    body,
  } = typeof answer === 'string' ? { body: answer } : answer;
  response.writeHead(status, { 'content-type': 'text/plain', ...headers }).end(body);
};

it.each(
  [corrections, tables].flatMap(({ cases, files }) =>
    cases.map((example) => [JSON.stringify(example.query), example, files]),
  ),
)('%s', async (_, example, files) => {
  const server = await serve(
    Object.fromEntries(Object.entries(files).map(([url, file]) => [url, answering(file)])),
  );
  // A trace makes rows one by one, and not in bulk.
  for (const trace of files === tables.files ? [false, true] : [false]) {
    server.requests.length = 0;
    const running = run(example.query, { baseUrl: server.origin, trace });
    if (example.error) {
      expect((await rejectionOf(running)).code).toBe(example.error);
    } else {
      const { value, warnings } = await running;
      expect(value).toEqual(example.expect);
      if (example.warns !== undefined)
        expect(warnings).toContainEqual(expect.stringContaining(example.warns));
      else if (!example.mayWarn) expect(warnings).toEqual([]);
    }
    if (example.requests !== undefined) expect(server.requests).toHaveLength(example.requests);
  }
});
