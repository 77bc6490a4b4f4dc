import { normalizeLineEnds, parseError, type Reading } from '../reading';
import { XHTML } from './html-names';
import { PlainXmlReader } from './plain-xml-reader';
import { Prefixes } from './prefixes';
import type { Expand, Recording } from './recording';
import { TreeBuilder } from './tree-builder';
import { cutOffFault, faultAt, isAtJunk, type Halt, type XmlFault } from './xml-fault';

interface Attempt {
  readonly builder: TreeBuilder;
  readonly replay: Recording['replay'];
  readonly prefixes: Prefixes;
  /** Where the plain reader stopped, unless it read everything. */
  readonly halt?: Halt;
}

/** The plain reader first; then the same after repair; then xmldom, for what is unusual but may be XML. */
export async function readXml(
  original: string,
  reading: Reading,
  expand?: Expand,
): Promise<Recording> {
  const xml = normalizeLineEnds(original);
  let attempt = readPlain(xml, reading, expand);
  if (attempt.halt) attempt = await readRepaired(xml, attempt, attempt.halt, reading, expand);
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
    halt: reader.read() ? undefined : reader,
  };
}

/** Reading again when a path needs more than the tree keeps the first reading as cheap as it can be. */
function replayOf(xml: string): Recording['replay'] {
  return (sink) => new PlainXmlReader(xml, sink, new Prefixes()).read();
}

async function readRepaired(
  xml: string,
  first: Attempt,
  firstHalt: Halt,
  reading: Reading,
  expand?: Expand,
): Promise<Attempt> {
  const cut = cutOffFault(xml, firstHalt);
  if (cut) throw refusal(xml, cut);
  const repair = new (await import('./xml-repair')).XmlRepair(xml, reading);
  const { text } = repair;
  const second = text === xml ? first : readPlain(text, reading, expand);
  const { halt } = second;
  if (!halt) return second;
  if (!reading.strict && isAtJunk(text, halt)) {
    const junk = JSON.stringify(text.slice(halt.offset, halt.offset + 40));
    reading.warnings.add(`XML: what follows the root element was ignored: ${junk}.`);
    return { ...second, halt: undefined };
  }

  let fault = faultAt(text, halt);
  if (!fault.isSure) {
    const { readWithXmldom } = await import('./xmldom-reader');
    const [builder, prefixes] = [new TreeBuilder(reading, text.length, expand), new Prefixes()];
    const offset = readWithXmldom(text, builder, prefixes)?.offset;
    if (offset === undefined)
      return { builder, prefixes, replay: (sink) => readWithXmldom(text, sink, new Prefixes()) };
    // xmldom points at the start of the last node it read; the plain reader at the character itself.
    if (offset > fault.offset) fault = { offset, problem: 'the markup is not well-formed.' };
  }
  throw refusal(xml, { ...fault, offset: repair.originalOffset(fault.offset) });
}

function refusal(xml: string, { problem, offset }: XmlFault): Error {
  const near = xml.slice(offset, offset + 40).split('\n')[0];
  return parseError('XML', near ? `${problem} Fix the file near: ${near}` : problem, xml, offset);
}
