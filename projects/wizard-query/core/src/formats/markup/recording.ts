import type { KeyOrder } from './key-order';

/** Takes elements and text in document order. Every XML and HTML reader feeds one. */
export interface Sink {
  /** Whether white space counts now. */
  readonly hasText: boolean;
  /** Whether `close` needs the open element's whole text. */
  readonly isMixed: boolean;
  open(name: string): void;
  /** Adds an attribute, unless the element has one of that name already. */
  attribute(name: string, value: string): boolean;
  text(text: string): void;
  comment?(text: string): void;
  close(wholeText?: string): void;
}

/** Markup that was read into a tree, and can be gone through once more for all that the tree leaves out. */
export interface Recording {
  readonly data: unknown;
  readonly rootName?: string;
  readonly order: KeyOrder;
  readonly replay: (sink: Sink) => void;
  /** The length of its source. */
  readonly size: number;
  readonly isHtml?: boolean;
  /** Without a modern doctype, a browser matches classes and ids in any case. */
  readonly isQuirks?: boolean;
  /** Some of it was read as XML, but shows as HTML. */
  readonly hasXhtml?: boolean;
  /** What was parsed in the text of elements, by their position in the source. */
  readonly embedded?: ReadonlyMap<number, Recording>;
  readonly islands?: Islands;
}

/** Markup that was parsed out of an attribute or a value, by the object or list that holds it, and its key. */
export type Islands = Map<unknown, Map<string | number, Recording>>;

export function addIsland(
  islands: Islands,
  holder: unknown,
  key: string | number,
  island: Recording,
): void {
  islands.set(
    holder,
    (islands.get(holder) ?? new Map<string | number, Recording>()).set(key, island),
  );
}

/** Parses the markup in the text of an element or attribute, where the options ask for that. */
export type Expand = (text: string, name: string, isAttribute: boolean) => Recording | undefined;

/** Mixed content repeats its text at each level. This many times the source is never counted as growth. */
export const FREE_REPEATS = 20;
