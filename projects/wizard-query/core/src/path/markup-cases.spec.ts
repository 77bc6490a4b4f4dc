import { parse, query } from 'wizard-query/core';
import { cases } from '../../../spec-support/cases/markup.json';
import { thrownBy } from '../../../spec-support/helpers';

it.each(cases.map((example) => [example.path, example.text, example]))(
  '%s on %s',
  async (path, text, example) => {
    const document = await parse(text, { url: example.url, ...example.options });
    if (example.error) expect(thrownBy(() => query(document, path)).code).toBe(example.error);
    else expect(query(document, path)).toEqual(example.expect);
  },
);
