import { decodeHTMLStrict } from 'entities/decode';
import { limitError } from '../../limits';
import { describeRepair, parseError, positionOf, type Reading } from '../reading';
import { readDoctype, type Doctype } from './doctype';
import { FORBIDDEN_CHARACTER, codeOfReference, resolveReference } from './references';

const SURROGATE_PAIR =
  '&#(?:5[56]\\d{3}|x[dD][89abAB]\\w\\w);&#(?:5[67]\\d{3}|x[dD][c-fC-F]\\w\\w);';
const TOKEN = `<!--|<!\\[CDATA\\[|<\\?|<!DOCTYPE|\\]\\]>|${SURROGATE_PAIR}|&(?:#?[\\p{L}\\p{N}_:.-]{1,100};)?|${FORBIDDEN_CHARACTER.source}`;
const CLOSERS = new Map([
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
]);
const FORBIDDEN_CHARACTERS = new RegExp(FORBIDDEN_CHARACTER, 'g');
const CONTROL = `(?:${FORBIDDEN_CHARACTER.source}|&#(?:0*[12]?\\d|0*3[01]|x0*1?[\\da-fA-F]);)`;
const WORD_AFTER = new RegExp(`^${CONTROL}+(?!${CONTROL})[^\\s<>"'\\]]`);
const WORD_BEFORE = new RegExp(`[^\\s<>"'[](?<!${CONTROL})$`);

/** What takes the place of a control character: a space for the first of those that part two words. */
function gapAt(text: string, at: number): string {
  const partsWords =
    WORD_BEFORE.test(text.slice(Math.max(0, at - 8), at)) &&
    WORD_AFTER.test(text.slice(at, at + 64));
  return partsWords ? ' ' : '';
}

const FAULTS = {
  lead: ['white space stands before the XML declaration', 'It was ignored'],
  ampersand: ['a bare "&" should be written "&amp;"', 'It was kept as text'],
  html: ['an HTML entity is not defined in XML', 'It was read as in HTML'],
  unknown: ['an entity is not defined', 'It was kept as text'],
  external: ['an entity is external, and those are never loaded', 'The reference was kept as text'],
  control: [
    'a control character is not allowed in XML',
    'It was removed, or became a space between two words',
  ],
  surrogates: ['a character is written as two surrogates', 'They were joined'],
  cdataEnd: ['"]]>" stands outside CDATA', 'It was kept as text'],
} as const;

type Fault = keyof typeof FAULTS;

/**
 * Rewrites XML into the plain kind that both readers take: the DTD's entities are expanded, and
 * faults that have only one meaning are mended with a warning, or refused under `strict`.
 */
export class XmlRepair {
  readonly text: string;
  /** For each edit, where it ends in the new text and in the original. */
  private readonly edits: [repaired: number, original: number][] = [];
  private readonly faults = new Map<Fault, { offset: number; count: number; sample: string }>();
  private entities: Doctype['entities'] | undefined;
  private readonly expansions = new Map<string, string>();
  private readonly expanding = new Set<string>();
  private growth = 0;

  constructor(
    private readonly xml: string,
    private readonly reading: Reading,
  ) {
    const lead = /^[\s\0-\x1f]+(?=<\?xml\s)/.exec(xml)?.[0].length ?? 0;
    if (lead > 0) this.report('lead', 0);
    this.edits.push([0, lead]);
    this.text = this.rewrite(xml, lead);
    for (const [fault, { offset, count, sample }] of this.faults) {
      const [problem, remedy] = FAULTS[fault];
      const repair = { problem, sample, remedy, line: positionOf(xml, offset).line, count };
      if (reading.repairs) reading.repairs.push(repair);
      else reading.warnings.add(describeRepair(repair));
    }
  }

  /** Where an offset of the repaired text lies in the original. */
  originalOffset(offset: number): number {
    const [repaired, original] = this.edits.filter(([end]) => end <= offset).at(-1) ?? [0, 0];
    return Math.min(original + offset - repaired, this.xml.length);
  }

  /** Rewrites the document or, with `usedAt`, the text of an entity that is used at that offset. */
  private rewrite(source: string, from: number, usedAt?: number): string {
    const tokens = new RegExp(TOKEN, 'gu');
    let output = '';
    let copied = (tokens.lastIndex = from);
    for (let match; (match = tokens.exec(source));) {
      const [end, replacement] = this.replace(match[0], source, match.index, usedAt);
      tokens.lastIndex = end;
      if (replacement === undefined) continue;
      output += source.slice(copied, match.index) + replacement;
      copied = end;
      if (usedAt === undefined) this.edits.push([output.length, end]);
      else this.checkGrowth(output.length);
    }
    return output + source.slice(copied);
  }

  /** Where a token's construct ends, and what takes its place if it changes. */
  private replace(
    token: string,
    source: string,
    start: number,
    usedAt?: number,
  ): [end: number, replacement?: string] {
    const offset = usedAt ?? start;
    const tokenEnd = start + token.length;
    const closer = CLOSERS.get(token);
    if (closer) {
      const close = source.indexOf(closer, tokenEnd);
      const end = close < 0 ? source.length : close + closer.length;
      const section = source.slice(start, end);
      const forbidden = section.search(FORBIDDEN_CHARACTER);
      if (forbidden < 0) return [end];
      this.report('control', usedAt ?? start + forbidden);
      return [end, section.replace(FORBIDDEN_CHARACTERS, (_, at: number) => gapAt(section, at))];
    }
    if (token === '<!DOCTYPE') return this.takeDoctype(source, start, offset);
    if (token.startsWith('&')) {
      const replacement = this.reference(token, offset, usedAt === undefined);
      return [tokenEnd, replacement === '' ? gapAt(source, start) : replacement];
    }
    if (token !== ']]>') {
      this.report('control', offset);
      return [tokenEnd, gapAt(source, start)];
    }
    const isInAttribute = /=\s*(?:"[^"<]*|'[^'<]*)$/.test(
      source.slice(Math.max(0, start - 200), start),
    );
    if (!isInAttribute) this.report('cdataEnd', offset);
    return [tokenEnd, ']]&gt;'];
  }

  private takeDoctype(
    source: string,
    start: number,
    offset: number,
  ): [end: number, replacement?: string] {
    const isInProlog =
      !this.entities && !/<[^!?]/.test(source.slice(0, start).replace(/<!--[^]*?-->/g, ''));
    // The reader stops there, and tells a fault from a page that was appended.
    if (!isInProlog) return [source.length];
    const doctype = readDoctype(source, start);
    if (!doctype) throw parseError('XML', 'the DOCTYPE is broken.', this.xml, offset);
    this.entities = doctype.entities;
    return [doctype.end, ' '];
  }

  private reference(token: string, offset: number, isInDocument: boolean): string | undefined {
    const name = token.slice(1, -1);
    if (resolveReference(name) !== undefined) return undefined;
    const asText = `&amp;${token.slice(1)}`;
    const declared = this.entities?.get(name);
    if (declared !== undefined) {
      const expansion = this.expand(name, declared, offset);
      if (isInDocument)
        this.checkGrowth((this.growth += Math.max(0, expansion.length - token.length)));
      return expansion;
    }
    const [fault, replacement] = this.mend(token, name);
    this.report(fault, offset, token === '&' ? '' : ` (${token})`);
    return replacement ?? asText;
  }

  private mend(token: string, name: string): [fault: Fault, replacement?: string] {
    if (token === '&') return ['ampersand'];
    if (this.entities?.has(name)) return ['external'];
    if (name.includes(';&'))
      return ['surrogates', String.fromCharCode(...name.split(';&').map(codeOfReference))];
    if (codeOfReference(name) < 0x20) return ['control', ''];
    const decoded = name.startsWith('#') ? token : decodeHTMLStrict(token);
    if (decoded === token) return ['unknown'];
    return [
      'html',
      Array.from(decoded, (character) => `&#${character.codePointAt(0) ?? 0};`).join(''),
    ];
  }

  private expand(name: string, declared: string, offset: number): string {
    let expansion = this.expansions.get(name);
    if (expansion !== undefined) return expansion;
    if (this.expanding.has(name))
      throw parseError('XML', `the entity &${name}; contains itself.`, this.xml, offset);
    this.expanding.add(name);
    // Quotes are escaped outside tags, since the entity may be used inside an attribute's value.
    const quoteFree = declared.replace(/<[^<>]*>|["']/g, (found) =>
      found.length > 1 ? found : `&#${found.charCodeAt(0)};`,
    );
    expansion = this.rewrite(quoteFree, 0, offset);
    this.expansions.set(name, expansion);
    return expansion;
  }

  private checkGrowth(growth: number): void {
    if (growth > this.reading.limits.growth) throw limitError('growth', this.reading.limits.growth);
  }

  private report(fault: Fault, offset: number, sample = ''): void {
    if (this.reading.strict)
      throw parseError(
        'XML',
        `${FAULTS[fault][0]}${sample}. Fix the file, or turn strict off.`,
        this.xml,
        offset,
      );
    const seen = this.faults.get(fault);
    if (seen) seen.count++;
    else this.faults.set(fault, { offset, count: 1, sample });
  }
}
