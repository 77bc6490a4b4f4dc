import { WizardQueryError } from '../error';
import { isObject } from '../objects';
import { topOf, type Markup, type Place, type TextUse } from '../place';
import type { Bindings } from './bindings';

/** The tree that a path runs on. */
export interface Source {
  readonly value: unknown;
  /** Set for XML and HTML, where one child and a list of children are the same thing. */
  readonly rootName?: string;
  /** Set when the run tracks where its values come from. */
  readonly place?: Place;
  /** What `$` means, where that is not the value itself. */
  readonly root?: unknown;
  /** Its place, for a path that needs one although the run tracks none. */
  readonly home?: Place;
  readonly markup?: Markup;
  /** Its values come from several documents, which only their places tell apart. */
  readonly isMixed?: boolean;
  /** It is one of many that a path runs on by itself, so a word that it lacks is no phrase to search for. */
  readonly wordsAreKeys?: boolean;
  /** A list that `..` or `*` reaches stays one node, as an edit needs it. */
  readonly keepsLists?: boolean;
  /** Hears the value of each `${…}`. When it refuses one, the template gives nothing. */
  readonly acceptsSlot?: (slot: object, value: unknown) => boolean;
}

/** A warning, or a function that tells at the end of the run whether there is one. */
export type Note = string | (() => string | undefined);

/** A compiled expression: gives a value for an item. */
export type Evaluate = (item: unknown, scope: Scope) => unknown;

// Work is counted in units of about one small value built or one callback called.
const BASE_ALLOWANCE = 10_000_000;
const ALLOWANCE_PER_UNIT_OF_DATA = 25;
export const CHARACTERS_PER_UNIT = 4;

/** The state of one run of a path on one tree. */
export class Scope {
  /** The place of the item in hand, for `$parent`. */
  place: Place | undefined;
  /** Arrow parameters and constants, in the slots that the compiler gave them. */
  readonly locals: unknown[] = [];
  /** Warnings, by what they are about, so that each comes once. Absent where nobody reads them. */
  notes: Map<string | object, Note> | undefined;
  /** What was wrong with the values of the last sort or aggregate. */
  complaint: string | undefined;
  /** When the items come from several pages: the places of their roots. */
  pages: ReadonlySet<Place | undefined> | undefined;
  private allowance = BASE_ALLOWANCE;
  private measured = false;

  constructor(
    readonly source: Source,
    readonly bindings: Bindings,
  ) {}

  /** What `$` means for the item in hand. */
  get root(): unknown {
    let place = this.pages && this.place;
    while (place && !this.pages?.has(place)) place = place.parent;
    return place ? place.value : (this.source.root ?? this.source.value);
  }

  constant(evaluate: Evaluate): unknown {
    const { root } = this;
    // Text cannot be a weak key, and is the root of this run alone.
    return this.bindings.derive(typeof root === 'object' && root ? root : this, evaluate, () =>
      evaluate(undefined, this),
    );
  }

  markupAt(place: Place | undefined): Markup | undefined {
    return place && (this.pages ?? this.source.isMixed) ? topOf(place).markup : this.source.markup;
  }

  /** The place of a value, if it is the item in hand. */
  placeOf(value: unknown): Place | undefined {
    return this.place?.value === value ? this.place : undefined;
  }

  /** An element as all the text inside it; any other value as it is. */
  textOf(value: unknown, use?: TextUse): unknown {
    const markup = this.markupAt(this.place);
    if (!markup) return value;
    return markup.textOf(value, this.placeOf(value) ?? (use && this.cellOf(value)), use);
  }

  /** The place of a value, if it is a cell of the table's record in hand. */
  private cellOf(value: unknown): Place | undefined {
    const parts = this.place?.element && this.place.parts;
    return isObject(parts) ? Object.values(parts).find((cell) => cell.value === value) : undefined;
  }

  note(topic: string | object, warning: Note): void {
    if (!this.notes?.has(topic)) this.notes?.set(topic, warning);
  }

  /** Pays for a pass over a value, if it is a list. */
  spendOnScan(value: unknown): void {
    if (Array.isArray(value)) this.spend(value.length);
  }

  /** For one that serves row after row, each of which may do as much. */
  renew(): void {
    this.allowance = BASE_ALLOWANCE;
    this.measured = false;
  }

  spend(units: number): void {
    this.allowance -= units;
    if (this.allowance < 0) this.extendAllowance();
  }

  /** Pays for one more copy of a value. Shared parts count each time, as they do for a reader. */
  spendOn(value: unknown): void {
    if (typeof value === 'string') this.spend(value.length / CHARACTERS_PER_UNIT);
    else if (typeof value === 'object' && value !== null) this.spend(sizeOf(value));
  }

  /** Large data earns a larger allowance, but is only measured once the base one has run out. */
  private extendAllowance(): void {
    if (!this.measured) {
      this.measured = true;
      this.allowance += ALLOWANCE_PER_UNIT_OF_DATA * sizeOf([this.root, this.bindings.vars]);
    }
    if (this.allowance < 0) {
      throw new WizardQueryError(
        'limit',
        'The path builds too large a value or repeats too much work. To look values up in a list, use lookup(), == or is_in.',
      );
    }
  }
}

function sizeOf(value: unknown): number {
  if (typeof value === 'string') return 1 + value.length / CHARACTERS_PER_UNIT;
  if (typeof value !== 'object' || value === null) return 1;
  let size = 1;
  for (const child of Object.values(value)) size += sizeOf(child);
  return size;
}
