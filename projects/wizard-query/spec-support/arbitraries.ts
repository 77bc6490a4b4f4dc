import fc from 'fast-check';

/** Keys that are likely to trip a path syntax or an object. */
export const awkwardKey = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    '0',
    '-1',
    '*',
    '*:a',
    'a.b',
    "it's",
    '"',
    '\\',
    '$',
    '$ref',
    '/',
    '~',
    '~1',
    '#text',
    '@id',
    '[',
    ']',
    '+',
    'length',
    '__proto__',
    'constructor',
    'count',
    'a ',
    '\n',
  ),
  fc.string({ unit: 'binary', maxLength: 3 }),
  fc.constantFrom('a', 'b', 'c'),
);

export function jsonValue(
  key: fc.Arbitrary<string> = awkwardKey,
  text = fc.string({ maxLength: 4 }),
) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(text, fc.integer({ min: -3, max: 3 }), fc.boolean(), fc.constantFrom(null, 1.5)),
      fc.array(tie('value'), { maxLength: 4 }),
      fc
        .array(fc.tuple(key, tie('value')), { maxLength: 4 })
        .map((entries) => Object.fromEntries(entries)),
    ),
  })).value;
}

/** One of the samples, with a few pieces cut out, repeated or put in. */
export function mutated(samples: string[], pieces: string[]) {
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...pieces));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) =>
      edits.reduce((text, [at, cut, piece]) => {
        const position = at % (text.length + 1);
        return text.slice(0, position) + piece + text.slice(position + cut);
      }, sample),
    );
}
