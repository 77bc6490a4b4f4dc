import {
  WizardQueryError,
  toPath,
  ɵfreshCopy,
  ɵisList,
  ɵisMissing,
  ɵisObject,
  ɵmessageOf,
  ɵownValue,
  ɵsetOwn,
  ɵsuggest,
  type Location,
  type StandardSchema,
  type ɵJsonObject,
} from 'wizard-query/core';
import { allOf, andThen, attempt, type MaybeAsync } from './maybe-async';
import { BOOLEAN, LIST, NUMBER, OBJECT, TEXT, mismatch, type Kind } from './scalars';
import type { Rule, RuleContext } from './spec';

export interface Issue {
  readonly message: string;
  readonly path: Location;
}

/** What became of a value: what is wrong with it, else its new value, which is `undefined` when it is left out. */
interface Outcome {
  readonly value?: unknown;
  readonly issues?: Issue[];
}

/** Where a value stands. The root has none. */
interface Position {
  readonly key: string | number;
  readonly parent: unknown;
  readonly above?: Position;
}

export type Check = (value: unknown, position?: Position) => MaybeAsync<Outcome>;

function contextOf(position: Position | undefined): RuleContext {
  const path: Location = [];
  for (let at = position; at; at = at.above) path.unshift(at.key);
  return { key: position?.key, parent: position?.parent, path };
}

const KINDS = new Map<unknown, Kind>([
  [String, TEXT],
  [Number, NUMBER],
  [Boolean, BOOLEAN],
  [Object, OBJECT],
  [Array, LIST],
]);
/** The check behind each shape, so that one inside another learns where it stands. */
export const SHAPES = /* @__PURE__ */ new WeakMap<object, Check>();
const RULE_KEYS = ['$type', '$optional', '$default', '$filter', '$transform'];

function refuse(message: string): Outcome {
  return { issues: [{ message, path: [] }] };
}

function badSpec(at: Location, problem: string): WizardQueryError {
  const path = toPath(at);
  return new WizardQueryError('invalid-query', `Bad spec at ${path || 'the root'}: ${problem}`, {
    path,
  });
}

export function compileSpec(spec: unknown, coerce: boolean, at: Location): Check {
  const kind = KINDS.get(spec);
  if (kind) return ofKind(kind, coerce, (value) => ({ value }));
  const ofShape = SHAPES.get(spec as object);
  if (ofShape) return ofShape;
  if ('~standard' in Object(spec)) return ofSchema(spec as StandardSchema);
  if (ɵisList(spec)) {
    if (spec.length !== 1) throw badSpec(at, 'a list takes one spec, for all its items.');
    return ofList(compileSpec(spec[0], coerce, [...at, 0]), coerce);
  }
  if (!ɵisObject(spec) || spec instanceof RegExp)
    throw badSpec(
      at,
      'use String, Number, Boolean, Object, Array, a [list], an {object} or another schema.',
    );
  if (RULE_KEYS.some((key) => Object.hasOwn(spec, key))) return compileRule(spec, coerce, at);
  return ofObject(
    Object.entries(spec).map(([key, member]) => [key, compileSpec(member, coerce, [...at, key])]),
    coerce,
  );
}

function ofKind(kind: Kind, coerce: boolean, next: Check): Check {
  const readAs = coerce ? kind.coerced : kind.exact;
  return (given, position) => {
    const value = readAs(given);
    return value === undefined ? refuse(mismatch(kind, given)) : next(value, position);
  };
}

function ofSchema(schema: StandardSchema): Check {
  return (given) =>
    andThen(schema['~standard'].validate(given), (result) => {
      if (!result.issues) return { value: result.value };
      const keyOf = (part: PropertyKey | { key: PropertyKey }): string | number =>
        (typeof part === 'object' ? part.key : part) as string | number;
      return {
        issues: result.issues.map(({ message, path = [] }) => ({ message, path: path.map(keyOf) })),
      };
    });
}

/** The children's issues under their keys or, when there are none, the value built from them. */
function gather(
  children: MaybeAsync<Outcome>[],
  keyAt: (position: number) => string | number,
  build: (outcomes: Outcome[]) => unknown,
): MaybeAsync<Outcome> {
  return andThen(allOf(children), (outcomes) => {
    const issues = outcomes.flatMap(
      (outcome, i) =>
        outcome.issues?.map(({ message, path }) => ({ message, path: [keyAt(i), ...path] })) ?? [],
    );
    return issues.length > 0 ? { issues } : { value: build(outcomes) };
  });
}

function ofList(check: Check, coerce: boolean): Check {
  const kept = (outcomes: Outcome[]): unknown[] =>
    outcomes.map(({ value }) => value).filter((value) => value !== undefined);
  return ofKind(LIST, coerce, (list, above) =>
    gather(
      (list as unknown[]).map((item, key) => check(item, { key, parent: list, above })),
      Number,
      kept,
    ),
  );
}

function ofObject(members: [string, Check][], coerce: boolean): Check {
  return ofKind(OBJECT, coerce, (object, above) =>
    gather(
      members.map(([key, check]) => check(ɵownValue(object, key), { key, parent: object, above })),
      (position) => members[position][0],
      (outcomes) => {
        // Keys that the spec does not name are kept.
        const copy = { ...(object as ɵJsonObject) };
        outcomes.forEach(({ value }, i) => {
          if (value === undefined) Reflect.deleteProperty(copy, members[i][0]);
          else ɵsetOwn(copy, members[i][0], value);
        });
        return copy;
      },
    ),
  );
}

/** A function of one parameter may have an optional second, as `(n, digits = 2) => …` and `Array.from` do. */
function call(rule: NonNullable<Rule['$filter']>, value: unknown, context: RuleContext): unknown {
  return rule.length === 1 ? (rule as (value: unknown) => unknown)(value) : rule(value, context);
}

function compileRule(spec: ɵJsonObject, coerce: boolean, at: Location): Check {
  for (const [key, value] of Object.entries(spec)) {
    if (!RULE_KEYS.includes(key))
      throw badSpec(
        at,
        `"${key}" cannot stand beside $type.${ɵsuggest(key, RULE_KEYS)} Members go inside $type.`,
      );
    if (/filter|transform/.test(key) && typeof value !== 'function')
      throw badSpec(at, `${key} must be a function.`);
  }
  if (!Object.hasOwn(spec, '$type')) throw badSpec(at, '$type is missing.');
  const {
    $type,
    $optional,
    $default,
    $filter = () => true,
    $transform = (value: unknown) => value,
  } = spec as unknown as Rule;
  const check = compileSpec($type, coerce, at);
  const mayBeMissing = $optional === true || $default !== undefined;
  const threw = (name: string) => (error: unknown) => refuse(`${name} threw: ${ɵmessageOf(error)}`);
  const transform = (value: unknown, context: RuleContext): MaybeAsync<Outcome> =>
    attempt<Outcome>(
      () => call($transform, value, context),
      (result) => ({ value: result }),
      threw('$transform'),
    );

  return (given, position) => {
    // In XML and CSV, an empty value is how a number or flag is missing.
    if (mayBeMissing && (ɵisMissing(given) || (coerce && given === '' && $type !== String)))
      return { value: ɵfreshCopy($default) };
    return andThen(check(given, position), (outcome) => {
      if (outcome.value === undefined) return outcome;
      const [{ value }, context] = [outcome, contextOf(position)];
      return attempt(
        () => call($filter, value, context),
        (passes) => (passes ? transform(value, context) : {}),
        threw('$filter'),
      );
    });
  };
}
