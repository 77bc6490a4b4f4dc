import { resolveReference } from './references';

const QUOTED = `(?:"[^"]*"|'[^']*')`;
const HEAD = new RegExp(
  `<!DOCTYPE\\s+[^\\s[>]+(?:\\s+(?:SYSTEM|PUBLIC)(?:\\s*${QUOTED}){1,2})?\\s*(\\[?)`,
  'y',
);
const DECLARATION = new RegExp(
  `\\s*(?:<!--[^]*?-->|<\\?[^]*?\\?>|%[^\\s;]+;|<!(?:ENTITY|ELEMENT|ATTLIST|NOTATION)\\s[^>"']*(?:${QUOTED}[^>"']*)*>)`,
  'y',
);
const GENERAL_ENTITY = new RegExp(`^\\s*<!ENTITY\\s+([^\\s%]+)\\s+(${QUOTED})?`);

export interface Doctype {
  readonly end: number;
  /** The text of each general entity; `undefined` for an external one. */
  readonly entities: ReadonlyMap<string, string | undefined>;
}

/** Reads the document type declaration at `start`; `undefined` when it is broken. */
export function readDoctype(xml: string, start: number): Doctype | undefined {
  let end = start;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = end;
    const match = pattern.exec(xml);
    end += match?.[0].length ?? 0;
    return match;
  };
  const head = take(HEAD);
  if (!head) return undefined;
  const entities = new Map<string, string | undefined>();
  for (let declaration; head[1] && (declaration = take(DECLARATION));) {
    const entity = GENERAL_ENTITY.exec(declaration[0]);
    if (!entity || entities.has(entity[1])) continue;
    // Character references count when an entity is declared, all others when it is used.
    const text = entity
      .at(2)
      ?.slice(1, -1)
      .replace(/&(#\w+);/g, (written, name: string) => resolveReference(name) ?? written);
    entities.set(entity[1], text);
  }
  return take(head[1] ? /\s*\]\s*>/y : />/y) ? { end, entities } : undefined;
}
