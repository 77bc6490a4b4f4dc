import { run } from 'wizard-query/core';
import corrections from '../../../spec-support/cases/corrections.json';
import { useServers } from '../../../spec-support/helpers';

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

it.each(corrections.cases.map((example) => [JSON.stringify(example.query), example]))(
  '%s',
  async (_, example) => {
    const server = await serve(
      Object.fromEntries(
        Object.entries(corrections.files).map(([url, file]) => [url, answering(file)]),
      ),
    );
    const { value, warnings } = await run(example.query, { baseUrl: server.origin });
    expect(value).toEqual(example.expect);
    if (example.warns !== undefined)
      expect(warnings).toContainEqual(expect.stringContaining(example.warns));
    else if (!example.mayWarn) expect(warnings).toEqual([]);
    if (example.requests !== undefined) expect(server.requests).toHaveLength(example.requests);
  },
);
