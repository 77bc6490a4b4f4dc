import { normalizeLineEnds, parseError, type Reading } from '../reading';
import { XHTML } from './html-names';
import { PlainXmlReader } from './plain-xml-reader';
import { Prefixes } from './prefixes';
import type { Expand, Recording } from './recording';
import { TreeBuilder } from './tree-builder';

interface Attempt {
  readonly builder: TreeBuilder;
  readonly replay: Recording['replay'];
  readonly prefixes: Prefixes;
  /** Where the plain reader stopped, unless it read everything. */
  readonly stoppedAt?: number;
}

/** The plain reader first; then the same after repair; then xmldom, which has the last word. */
export async function readXml(
  original: string,
  reading: Reading,
  expand?: Expand,
): Promise<Recording> {
  const xml = normalizeLineEnds(original);
  let attempt = readPlain(xml, reading, expand);
  if (attempt.stoppedAt !== undefined) attempt = await readRepaired(xml, attempt, reading, expand);
  const [undeclared] = attempt.prefixes.undeclared;
  if (undeclared) {
    const problem = `the prefix of "${undeclared}" is not declared.`;
    if (reading.strict)
      throw parseError(
        'XML',
        `${problem} Declare it, or turn strict off.`,
        xml,
        xml.indexOf(undeclared),
      );
    reading.warnings.add(`XML: ${problem} Names were kept as written.`);
  }
  return { ...attempt.builder.recorded(attempt.replay), hasXhtml: xml.includes(XHTML) };
}

export function readPlain(xml: string, reading: Reading, expand?: Expand): Attempt {
  const [builder, prefixes] = [new TreeBuilder(reading, xml.length, expand), new Prefixes()];
  const reader = new PlainXmlReader(xml, builder, prefixes);
  return {
    builder,
    prefixes,
    replay: replayOf(xml),
    stoppedAt: reader.read() ? undefined : reader.offset,
  };
}

/** Reading again when a path needs more than the tree keeps the first reading as cheap as it can be. */
function replayOf(xml: string): Recording['replay'] {
  return (sink) => new PlainXmlReader(xml, sink, new Prefixes()).read();
}

async function readRepaired(
  xml: string,
  first: Attempt,
  reading: Reading,
  expand?: Expand,
): Promise<Attempt> {
  const repair = new (await import('./xml-repair')).XmlRepair(xml, reading);
  const second = repair.text === xml ? first : readPlain(repair.text, reading, expand);
  if (second.stoppedAt === undefined) return second;

  const { readWithXmldom } = await import('./xmldom-reader');
  const [builder, prefixes] = [
    new TreeBuilder(reading, repair.text.length, expand),
    new Prefixes(),
  ];
  const fault = readWithXmldom(repair.text, builder, prefixes);
  if (!fault)
    return {
      builder,
      prefixes,
      replay: (sink) => readWithXmldom(repair.text, sink, new Prefixes()),
    };
  // xmldom points at the start of the last node it read; the plain reader at the character itself.
  const offset = repair.originalOffset(Math.max(fault.offset, second.stoppedAt));
  const near = xml.slice(offset, offset + 40).split('\n')[0];
  const hint = near ? `Fix the file near: ${near}` : 'The file may be empty or cut off.';
  throw parseError(
    'XML',
    `${fault.problem.slice(0, 200).replace(/[.!]*$/, '.')} ${hint}`,
    xml,
    offset,
  );
}
