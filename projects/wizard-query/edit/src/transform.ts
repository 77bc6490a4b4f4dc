import {
  WizardQueryError,
  ɵcheckFields,
  ɵfreshCopy,
  ɵinvalidQuery,
  ɵisList,
  ɵmessageOf,
  ɵtoSource,
  type Untyped,
} from 'wizard-query/core';
import { compileFrom, compileTo, type Finding } from './compile-rule';
import { destinationsOf, writeTo } from './destinations';
import { place, type Placement } from './placements';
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
  /** Keys and indexes, `[:name]` for a wildcard, `[{path}]` for a key from the source, `[+]` to append. `[*]` and filters lead to what is there already. */
  to: string;
  /** Changes each value on its way. `undefined` leaves it out. */
  format?: (value: Untyped, wildcards: Readonly<Record<string, string | number>>) => unknown;
  /** Fail where `from` finds nothing. */
  required?: boolean;
  /** What to write where `from` finds nothing. It is not formatted. */
  default?: unknown;
  /** The position of a new key among its siblings, or of an appended item in its list, from 0. */
  order?: number;
}

const ofType = (type: string) => [`a ${type}`, (value: unknown) => typeof value === type] as const;
const RULE_FIELDS = {
  from: ofType('string'),
  to: ofType('string'),
  format: ofType('function'),
  required: ofType('boolean'),
  default: ['a value', () => true] as const,
  order: [
    'a whole number from 0 up',
    (value: unknown) => Number.isInteger(value) && (value as number) >= 0,
  ] as const,
};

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
      if (rule.required && given.default !== undefined)
        throw ɵinvalidQuery('A rule has "required" or "default", not both.');
      const { names, find } = compileFrom(rule.from);
      // The check drops a `null`, which is a default like any other.
      return {
        rule: { ...rule, default: given.default } as TransformRule,
        names,
        find,
        stepsFor: compileTo(rule.to, names),
      };
    }),
  );

  const writer = new Writer(ɵtoSource(target).value);
  const placements: Placement[] = [];
  compiled.forEach(({ rule, names, find, stepsFor }, i) =>
    inRule(i, () => {
      for (const finding of find(source)) {
        const value = valueFor(rule, finding);
        // Where a wildcard's list is missing, there is no item to give a default.
        if (value === undefined || Object.keys(finding.wildcards).length < names.length) continue;
        const steps = stepsFor(finding, source);
        const destinations = destinationsOf(writer, { location: [], promotions: [] }, steps, true);
        if (destinations.length === 0) refuseLoss(rule);
        for (const destination of destinations) {
          const { location } = destination;
          if (rule.order !== undefined && writer.read(location) === undefined)
            placements.push({ location, order: rule.order, isAppended: steps.at(-1)?.appends });
          writeTo(writer, destination, finding.value === undefined ? ɵfreshCopy(value) : value);
        }
      }
    }),
  );
  place(writer, placements);
  const result = writer.finish();
  if (result !== undefined) return result;
  // With nothing written, the first rule still tells whether a list or an object was meant.
  return /^\[\s*[+:\d]/.test(compiled.at(0)?.rule.to ?? '') ? [] : {};
}

/** A `to` may lead nowhere, unless its value is required or was meant to go item by item. */
function refuseLoss({ from, to, required }: TransformRule): void {
  if (from.includes('[*]') && to.includes('[*]'))
    throw ɵinvalidQuery(
      `"${to}" leads nowhere, since [*] there means the items that the result already has. To go item by item, write [*:i] in "from" and [:i] in "to".`,
    );
  if (required)
    throw new WizardQueryError('not-found', `"${from}" is required, but "${to}" leads nowhere.`, {
      path: to,
    });
}

function valueFor(
  { from, format, required, default: fallback }: TransformRule,
  { value, wildcards }: Finding,
): unknown {
  if (value === undefined && required) {
    const at = Object.keys(wildcards).length > 0 ? ` at ${JSON.stringify(wildcards)}` : '';
    throw new WizardQueryError('not-found', `"${from}" is required, but finds nothing${at}.`, {
      path: from,
    });
  }
  if (value === undefined) return fallback;
  try {
    return format ? format(value, wildcards) : value;
  } catch (cause) {
    throw new WizardQueryError('handler', `format threw: ${ɵmessageOf(cause)}`, {
      path: from,
      cause,
    });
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
