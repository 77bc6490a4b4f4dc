import fc from 'fast-check';
import { resolveLimits } from '../limits';
import { readPlainJson } from './plain-json';
import { readAny } from './read-any';

it('gives what the full reader gives, wherever it answers at all', async () => {
  const around = fc.constantFrom('', ' \n', '\ufeff', '// a\n', ',', '\n[1]', '\0', ")]}'");
  const text = fc.tuple(
    around,
    fc.oneof(fc.json(), fc.constantFrom('[1,]', '[12345678901234567890]', '{"é":1}')),
    around,
  );
  const options = fc.record(
    {
      contentType: fc.constantFrom(
        'application/json',
        'text/plain; charset=UTF-8',
        'application/json; charset=latin1',
        'text/html',
        'text/csv',
      ),
      url: fc.constantFrom('a.json', 'a.yaml', 'a'),
      strict: fc.boolean(),
      csv: fc.constant({ skip: 0 }),
    },
    { requiredKeys: [] },
  );
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(
      text,
      fc.constantFrom(undefined, 'utf8', 'latin1', 'utf16le'),
      options,
      async (parts, encoding, given) => {
        const input = encoding ? Buffer.from(parts.join(''), encoding) : parts.join('');
        const plain = readPlainJson(input, given, resolveLimits());
        if (plain && ++answered)
          expect(await readAny(input, given, resolveLimits())).toEqual(plain);
      },
    ),
    { numRuns: 2000 },
  );
  expect(answered).toBeGreaterThan(50);
});
