import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { jsonpath } from 'json-p3';
import { find, query, toJsonPath } from 'wizard-query/core';
import { jsonValue } from '../../../../spec-support/arbitraries';
import { thrownBy } from '../../../../spec-support/helpers';

const syntax = 'jsonpath';
const pathsOf = (data, path) =>
  find(data, path, { syntax }).map(({ location }) => toJsonPath(location));

it.each([
  ['$', [{ a: [1, 2, 3], s: 'é😀', t: '\uffff' }]],
  ["$ ['a'] [ 2 , 0:1 ]", [3, 1]],
  ['$.a[::-2]', [3, 1]],
  ['$.a[?@ >= $.a[1] && !(@ == 3)]', [2]],
  ['$[?length(@) == 2]', ['é😀']],
  ['$[?count(@.*) == 3 && value(@[0:1]) == 1]', [[1, 2, 3]]],
  ["$[?match(@, '\\\\p{Ll}.')]", ['é😀']],
  ["$[?search(@, '\\\\w')]", []],
  ["$[?@ < '😀']", ['é😀', '\uffff']],
  ['$.a[?@.x == @.y]', [1, 2, 3]],
  ["$.a[?@ == '1']", []],
  ['$.a.length', []],
  ['$.s[0]', []],
])('%s', (path, expected) => {
  expect(query({ a: [1, 2, 3], s: 'é😀', t: '\uffff' }, path)).toEqual(expected);
});

it.each([
  ['$ ', 1],
  ['$.1', 2],
  ['$[01]', 3],
  ['$[-0]', 2],
  ['$[1,]', 4],
  ['$[9007199254740992]', 2],
  ["$['\\q']", 3],
  ['$[?true]', 3],
  ['$[?@.* == 1]', 3],
  ['$[?length(@)]', 3],
  ['$[?count(1) == 1]', 9],
  ["$[?match(@, 'a') == true]", 3],
  ['$[?size(@) == 1]', 3],
])('refuses %s at %i', (path, offset) => {
  expect(thrownBy(() => query({}, path))).toMatchObject({ code: 'syntax', offset });
});

it('agrees with json-p3 on generated queries', () => {
  const name = fc.constantFrom('a', 'b', 'c');
  const index = fc.integer({ min: -3, max: 3 });
  const text = (strings: TemplateStringsArray, ...parts) =>
    fc.tuple(...parts).map((values) => String.raw(strings, ...values));
  const bound = fc.option(index, { nil: '' });
  const singular = text`${fc.constantFrom('@', '@', '$')}${fc.array(fc.oneof(text`.${name}`, text`[${index}]`), { maxLength: 2 }).map((steps) => steps.join(''))}`;
  const { segments } = fc.letrec((tie) => ({
    value: fc.oneof(
      singular,
      index,
      fc.constantFrom("'a'", "''", 'null', 'true', '1.5'),
      text`length(${singular})`,
      text`count(@.*)`,
      text`value(@..${name})`,
    ),
    test: fc.oneof(
      { maxDepth: 2 },
      text`${tie('value')} ${fc.constantFrom('==', '!=', '<', '<=', '>', '>=')} ${tie('value')}`,
      // Only on text, since json-p3 turns other values into text where the RFC says false.
      fc
        .tuple(
          fc.constantFrom('match', 'search'),
          singular,
          fc.constantFrom('a.*', '[ab]+', 'b|a', '.'),
        )
        .map(([call, subject, pattern]) => `${subject} >= '' && ${call}(${subject}, '${pattern}')`),
      // Without `$`, which json-p3 takes for the outer item in a filter inside a filter.
      text`@${tie('segments')}`.map((inner) => inner.replaceAll('$', '@')),
      text`!(${tie('test')})`,
      text`${tie('test')} ${fc.constantFrom('&&', '||')} ${tie('test')}`,
    ),
    selector: fc.oneof(
      { maxDepth: 2 },
      text`'${name}'`,
      index,
      fc.constant('*'),
      text`${bound}:${bound}:${bound}`,
      text`?${tie('test')}`,
    ),
    segments: fc
      .array(
        text`${fc.constantFrom('', '..')}[${fc.array(tie('selector'), { minLength: 1, maxLength: 2 })}]`,
        { minLength: 1, maxLength: 2 },
      )
      .map((list) => list.join('')),
  }));
  let nonEmpty = 0;
  fc.assert(
    fc.property(
      fc.array(jsonValue(name, fc.constantFrom('', 'a', 'ab', 'b')), {
        minLength: 1,
        maxLength: 4,
      }),
      segments,
      (data, steps) => {
        const nodes = jsonpath.query(`$${steps}`, data);
        expect(query(data, `$${steps}`)).toEqual(nodes.values());
        expect(find(data, `$${steps}`).map(({ location }) => location)).toEqual(nodes.locations());
        if (!nodes.empty()) nonEmpty++;
      },
    ),
    { numRuns: 2000 },
  );
  expect(nonEmpty).toBeGreaterThan(500);
});

// The JSONPath Compliance Test Suite is not part of the repository. CONTRIBUTING.md says where it is.
const suite = process.env['JSONPATH_CTS'];

(suite ? it : it.skip)('passes the compliance suite, in values and in paths', () => {
  const { tests } = JSON.parse(readFileSync(suite, 'utf8'));
  expect(tests.length).toBeGreaterThanOrEqual(703);
  for (const {
    name,
    selector,
    document,
    invalid_selector,
    result,
    results = [result],
    result_paths,
    results_paths = [result_paths],
  } of tests) {
    if (invalid_selector) {
      expect([name, thrownBy(() => query({}, selector, { syntax })).code]).toEqual([
        name,
        'syntax',
      ]);
    } else {
      const allowed = results.map((values, i) => [name, values, results_paths[i]]);
      expect(allowed).toContainEqual([
        name,
        query(document, selector),
        pathsOf(document, selector),
      ]);
    }
  }
});
