import fc from 'fast-check';
import { parse, serialize } from 'parse5';
import { parseQuickly } from './quick-tokenizer';

const tag = fc.constantFrom(
  ...'a b p pre div DIV x-y table tr td select option svg foreignObject math script title textarea template br html body head frameset noscript plaintext'.split(
    ' ',
  ),
);
const attribute = fc.constantFrom(
  ' a="1"',
  ' a="&amp;amp;"',
  ' b="&lt;"',
  " c='2'",
  ' d=3',
  ' e',
  '\nf="\r\n"',
  'g="4"',
  ' viewbox=""',
  ' h ="5"',
  ' i="\0"',
  ' J="6"',
  ' ',
  ' k="',
);
const piece = fc.oneof(
  fc
    .tuple(
      fc.constantFrom('<', '<', '</'),
      tag,
      fc.array(attribute, { maxLength: 3 }),
      fc.constantFrom('>', '>', '>', '/>', ''),
    )
    .map((parts) => parts.flat().join('')),
  fc.constantFrom(
    ' ',
    '\n',
    '\r\n',
    'a b ',
    ' c',
    '&amp;',
    '&no',
    '&#10;',
    '\0',
    '😀',
    'é😀',
    '<',
    '< a',
    '<!--c-->',
    '<![CDATA[x]]>',
    '<!doctype html>',
  ),
);

it('builds the document that parse5 builds', () => {
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 25, size: 'max' }), (pieces) => {
      expect(serialize(parseQuickly(pieces.join(''), {}, () => false))).toBe(
        serialize(parse(pieces.join(''))),
      );
    }),
    { numRuns: Number(process.env['RUNS'] ?? 2000) },
  );
});
