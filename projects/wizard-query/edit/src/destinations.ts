import {
  ɵinvalidQuery,
  ɵisList,
  ɵisMissing,
  ɵisObject,
  ɵsplitAtKeys,
  type Location,
  type PathOptions,
} from 'wizard-query/core';
import type { Writer } from './writer';

export const APPEND = { key: '-', either: true, appends: true };

/** A step that names one child. `either` is digits that are an index on a list and a key on an object. */
export interface Step {
  readonly key: string | number;
  readonly either?: boolean;
  readonly appends?: boolean;
  /** In place of a key: the nodes that are there below a value, as `[*]` or a filter finds them. */
  readonly select?: (value: unknown) => Location[];
}

/** A node that is there or can be created, and the lone values on its way that must become lists. */
export interface Destination {
  readonly location: Location;
  readonly promotions: readonly Location[];
}

/** The steps of a piece of a path that has to be only keys and indexes. */
export function stepsOf(piece: string, options: PathOptions = {}): Step[] {
  const { head, tail } = ɵsplitAtKeys(piece, { ...options, syntax: 'wizard' });
  if (head !== '')
    throw ɵinvalidQuery(`Only keys and indexes can be created, and "${head}" is more than that.`);
  return tail;
}

/**
 * Where steps lead from a node. In a wizard path, a key on a list applies to each object in it,
 * and a lone value is a list of one.
 */
export function destinationsOf(
  writer: Writer,
  from: Destination,
  [step, ...rest]: readonly Step[],
  isWizard: boolean,
): Destination[] {
  if ((step as Step | undefined) === undefined) return [from];
  const value = writer.read(from.location);
  if (step.select) {
    const found = ɵisMissing(value) ? [] : step.select(value);
    return found.flatMap((below) =>
      destinationsOf(writer, { ...from, location: [...from.location, ...below] }, rest, isWizard),
    );
  }
  const child = (key: string | number): Destination => ({
    ...from,
    location: [...from.location, key],
  });
  const index = indexFor(step, value, isWizard);
  if (index === undefined) {
    // `#text` of plain text is that text.
    if (isWizard && step.key === '#text' && typeof value === 'string')
      return destinationsOf(writer, from, rest, true);
    if (!isWizard || !ɵisList(value))
      return destinationsOf(writer, child(String(step.key)), rest, isWizard);
    return value.flatMap((item, i) =>
      ɵisMissing(item) ? [] : destinationsOf(writer, child(i), [step, ...rest], true),
    );
  }
  const isLone = isWizard && !ɵisList(value) && !ɵisMissing(value);
  const length = ɵisList(value) ? value.length : Number(isLone);
  const position =
    index === Infinity ? length : index + (index < 0 && index >= -length ? length : 0);
  if (!isLone) return destinationsOf(writer, child(position), rest, isWizard);
  if (!step.appends && ɵisObject(value) && Object.keys(value).some((key) => /^\d+$/.test(key))) {
    throw ɵinvalidQuery(
      `[${index}] is an index, but it meets an object with digits for keys. For the key, write ['${index}'].`,
    );
  }
  const next =
    position === 0 ? from : { ...child(position), promotions: [...from.promotions, from.location] };
  return destinationsOf(writer, next, rest, true);
}

/** The index that a step means on a value, `Infinity` for the end; `undefined` when it is a key there. */
function indexFor(
  { key, either, appends }: Step,
  value: unknown,
  isWizard: boolean,
): number | undefined {
  if (appends) return Infinity;
  if (either && ɵisObject(value)) return undefined;
  // A pointer's `-` is the end of a list.
  if (either && key === '-' && !isWizard) return Infinity;
  return typeof key === 'number' || (either && /^(?:0|[1-9]\d*)$/.test(key))
    ? Number(key)
    : undefined;
}

export function writeTo(
  writer: Writer,
  { location, promotions }: Destination,
  value: unknown,
): void {
  for (const lone of promotions)
    if (!ɵisList(writer.read(lone))) writer.write(lone, [writer.read(lone)]);
  writer.write(location, value);
}
