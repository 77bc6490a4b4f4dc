import {
  WizardQueryError,
  ɵcheckFields,
  ɵinvalidQuery,
  ɵisList,
  ɵisObject,
  ɵmessageOf,
  ɵtoSource,
  type Location,
  type Untyped,
} from 'wizard-query/core';
import { compileFrom, compileTo, type Finding } from './compile-rule';
import { destinationsOf, writeTo } from './destinations';
import { Writer } from './writer';

/**
 * One rule of {@link transform}.
 *
 * @example
 * const rule: TransformRule = { from: 'scans[*:i].barcode', to: '[:i].serial', required: true };
 */
export interface TransformRule {
  /** A path into the source. `[*:name]` runs over a list or an object, and names the position or key. */
  from: string;
  /** Keys and indexes, `[:name]` for a wildcard, `[{path}]` for a key from the source, `[+]` to append. */
  to: string;
  /** Changes each value on its way. `undefined` leaves it out. */
  format?: (value: Untyped, wildcards: Readonly<Record<string, string | number>>) => unknown;
  /** Fail where `from` finds nothing. */
  required?: boolean;
  /** The position of a new key among its siblings, from 0. */
  order?: number;
}

const ofType = (type: string) => [`a ${type}`, (value: unknown) => typeof value === type] as const;
const RULE_FIELDS = {
  from: ofType('string'),
  to: ofType('string'),
  format: ofType('function'),
  required: ofType('boolean'),
  order: [
    'a whole number from 0 up',
    (value: unknown) => Number.isInteger(value) && (value as number) >= 0,
  ] as const,
};

interface Placement {
  readonly location: Location;
  readonly order: number;
}

/**
 * Builds a new value from a source by rules, on top of a copy of `target` if there is one.
 *
 * @example
 * transform({ scans: [{ barcode: 'A1' }] }, [{ from: 'scans[*:i].barcode', to: '[:i].serial' }]);
 * // [{ serial: 'A1' }]
 */
export function transform(
  source: unknown,
  rules: readonly TransformRule[],
  target?: unknown,
): Untyped {
  if (!ɵisList(rules)) throw ɵinvalidQuery('transform() takes a list of rules.');
  const compiled = (rules as TransformRule[]).map((given, i) =>
    inRule(i, () => {
      const rule: Partial<TransformRule> = ɵcheckFields(given, RULE_FIELDS, 'rule');
      if (rule.from === undefined || rule.to === undefined)
        throw ɵinvalidQuery('A rule needs "from" and "to".');
      const { names, find } = compileFrom(rule.from);
      return { rule: rule as TransformRule, find, stepsFor: compileTo(rule.to, names) };
    }),
  );

  const writer = new Writer(ɵtoSource(target).value);
  const placements: Placement[] = [];
  compiled.forEach(({ rule, find, stepsFor }, i) =>
    inRule(i, () => {
      for (const finding of find(source)) {
        const value = valueFor(rule, finding);
        if (value === undefined) continue;
        for (const destination of destinationsOf(
          writer,
          { location: [], promotions: [] },
          stepsFor(finding, source),
          true,
        )) {
          const { location } = destination;
          if (rule.order !== undefined && writer.read(location) === undefined)
            placements.push({ location, order: rule.order });
          writeTo(writer, destination, value);
        }
      }
    }),
  );
  placeKeys(writer, placements);
  const result = writer.finish();
  if (result !== undefined) return result;
  // With nothing written, the first rule still tells whether a list or an object was meant.
  return /^\[\s*[+:\d]/.test(compiled.at(0)?.rule.to ?? '') ? [] : {};
}

function valueFor(
  { from, format, required }: TransformRule,
  { value, wildcards }: Finding,
): unknown {
  if (value === undefined && required) {
    const at = Object.keys(wildcards).length > 0 ? ` at ${JSON.stringify(wildcards)}` : '';
    throw new WizardQueryError('not-found', `"${from}" is required, but finds nothing${at}.`, {
      path: from,
    });
  }
  try {
    return format && value !== undefined ? format(value, wildcards) : value;
  } catch (cause) {
    throw new WizardQueryError('handler', `format threw: ${ɵmessageOf(cause)}`, {
      path: from,
      cause,
    });
  }
}

/** Rebuilds each object that has keys to place, once. */
function placeKeys(writer: Writer, placements: Placement[]): void {
  const byHolder = new Map<string, { at: Location; orders: Map<unknown, number> }>();
  for (const { location, order } of placements.sort((a, b) => a.order - b.order)) {
    const at = location.slice(0, -1);
    const group = byHolder.get(JSON.stringify(at)) ?? { at, orders: new Map<unknown, number>() };
    byHolder.set(JSON.stringify(at), group);
    group.orders.set(location.at(-1), order);
  }
  for (const { at, orders } of byHolder.values()) {
    const holder = writer.read(at);
    if (!ɵisObject(holder)) continue;
    const others = Object.keys(holder)
      .filter((key) => !orders.has(key))
      .reverse();
    const keys: string[] = [];
    for (const [key, order] of orders) {
      while (keys.length < order && others.length > 0) keys.push(...others.splice(-1));
      if (Object.hasOwn(holder, key as string)) keys.push(key as string);
    }
    writer.write(
      at,
      Object.fromEntries([...keys, ...others.reverse()].map((key) => [key, holder[key]])),
    );
  }
}

function inRule<T>(position: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof WizardQueryError)) throw error;
    const { code, message, path, offset, cause } = error;
    throw new WizardQueryError(code, `Rule ${position + 1}: ${message}`, { path, offset, cause });
  }
}
