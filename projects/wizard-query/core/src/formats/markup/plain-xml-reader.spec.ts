import fc from 'fast-check';
import { mutated } from '../../../../spec-support/arbitraries';
import { resolveLimits } from '../../limits';
import { Prefixes } from './prefixes';
import { TreeBuilder } from './tree-builder';
import { readPlain } from './xml';
import { readWithXmldom } from './xmldom-reader';

const reading = {
  strict: true,
  deepXml: false,
  arrays: ['b'],
  limits: resolveLimits(),
  warnings: new Set<string>(),
};
const outcome = ({ builder, prefixes }) => JSON.stringify([builder.tree, [...prefixes.undeclared]]);

function byPlainReader(xml) {
  const attempt = readPlain(xml, reading);
  return attempt.halt === undefined ? outcome(attempt) : undefined;
}

function byXmldom(xml) {
  const attempt = { builder: new TreeBuilder(reading, xml.length), prefixes: new Prefixes() };
  return readWithXmldom(xml, attempt.builder, attempt.prefixes)?.problem ?? outcome(attempt);
}

const pieces = (...options) =>
  fc.array(fc.constantFrom(...options), { maxLength: 3 }).map((list) => list.join(''));
const name = fc.constantFrom('a', 'b', 'p:a', 'é-1', '__proto__', 'constructor');
const space = pieces(' ', '\n', '\t');
const attribute = fc.tuple(
  fc.oneof(name, fc.constant('xmlns:p')),
  space,
  fc.constantFrom('"', "'"),
  pieces('v', ' ', '\n', '&quot;', '&#9;', '>', '/', ']]>'),
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      name,
      fc.uniqueArray(attribute, { selector: ([key]) => key, maxLength: 3 }),
      space,
      fc.option(fc.array(tie('content'), { maxLength: 4 })),
    )
    .map(([tag, attributes, gap, content]) => {
      const start = `<${tag}${attributes.map(([key, pad, quote, value]) => ` ${key}${pad}=${pad}${quote}u${value}${quote}`).join('')}${gap}`;
      return content ? `${start}>${content.join('')}</${tag}${gap}>` : `${start}/>`;
    }),
  content: fc.oneof(
    { maxDepth: 3 },
    pieces(
      'x',
      ' ',
      '\n',
      '\u00a0',
      '\u2028',
      '&lt;',
      '&#32;',
      '&#x1F600;',
      '"',
      '>',
      '<!-- <c> -->',
      '<?pi <x> ?>',
      '<![CDATA[ <&amp;]]>',
    ),
    tie('element'),
  ),
}));
const wellFormed = fc
  .tuple(
    fc.constantFrom('', '<?xml version="1.0" encoding=\'UTF-8\'?>\n', '<!--c--> '),
    element,
    space,
  )
  .map((parts) => parts.join(''));

it('reads well-formed XML to the same tree as xmldom', () => {
  fc.assert(
    fc.property(wellFormed, (xml) => expect(byPlainReader(xml)).toBe(byXmldom(xml))),
    { numRuns: 2000 },
  );
});

it('lets nothing through that xmldom refuses or reads differently', () => {
  const damaged = mutated(fc.sample(wellFormed, 200), [
    ...'<>/&;"\'=!?-:[] 1\0',
    '</a>',
    '<a>',
    '--',
    '<?xml ?>',
    'xmlns',
    'xml:',
    '&#0;',
    '&x;',
    '<![CDATA[',
  ]);
  const seen = { taken: 0, left: 0 };
  fc.assert(
    fc.property(damaged, (xml) => {
      const tree = byPlainReader(xml);
      seen[tree ? 'taken' : 'left']++;
      if (tree) expect(tree).toBe(byXmldom(xml));
    }),
    { numRuns: 30_000 },
  );
  expect(Math.min(seen.taken, seen.left)).toBeGreaterThan(1000);
});

it.each([
  '<a>]]></a>',
  '<a>\x01</a>',
  '<a>&#xD800;</a>',
  '<a><!-- -- --></a>',
  '<a b="<"/>',
  '<a/><?xml version="1.0"?>',
  '<a></ab>',
])('leaves %j alone', (xml) => {
  expect(byPlainReader(xml)).toBeUndefined();
});
