import { find, parse, query } from 'wizard-query/core';
import { cases, files } from '../../../spec-support/cases/paths.json';
import { deepFreeze, thrownBy } from '../../../spec-support/helpers';

it.each(cases)('$in: $path', async ({ in: name, path, vars, expect: expected, error }) => {
  const document = deepFreeze(await parse(files[name], { url: name }));
  if (error) {
    expect(thrownBy(() => query(document, path, { vars })).code).toBe(error);
    return;
  }
  expect(query(document, path, { vars })).toEqual(expected);
  const found = find(document, path, { vars }).map(({ value }) => value);
  expect([found, found[0]]).toContainEqual(expected);
});
