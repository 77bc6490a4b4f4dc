import { invalidQuery } from '../../check-fields';
import { isList, isMissing, isObject, toList } from '../../objects';
import type { TextUse } from '../../place';
import { DATE_FORMATS } from '../../values/read-date';
import { textsInside, toNumber, toText, unwrapText } from '../../values/scalars';
import { complaintOfSum, noteLoneElement, type Tally } from '../doubts';
import { CHARACTERS_PER_UNIT, type Scope } from '../scope';
import { readAssigned } from './read-assigned';
import { readAs, type ReadAs } from './read-as';

const SEGMENTED_LENGTH = 500;

export interface Builtin {
  /** The least and the most arguments that it takes. */
  readonly arity: readonly [number, number];
  /** `tally` belongs to this one call in the path. */
  readonly call: (args: unknown[], scope: Scope, tally: Tally) => unknown;
}

function unary(call: (value: unknown, scope: Scope, tally: Tally) => unknown): Builtin {
  return { arity: [1, 1], call: ([value], scope, tally) => call(value, scope, tally) };
}

/** A function of text, which gives `undefined` for a value that has none. */
function ofText(call: (text: string, extra: unknown) => unknown, most = 1, use?: TextUse): Builtin {
  return {
    arity: [1, most],
    call([value, extra], scope) {
      const text = toText(scope.textOf(value, use));
      if (text === undefined) return undefined;
      scope.spend(text.length / CHARACTERS_PER_UNIT);
      return call(text, extra);
    },
  };
}

/** A function of all the text inside its first argument and a text to look for. */
function search(call: (texts: string[], wanted: string) => unknown, otherwise: unknown): Builtin {
  return {
    arity: [2, 2],
    call([value, needle], scope) {
      const [texts, wanted] = [textsInside(value), toText(needle)];
      scope.spend(texts.length);
      return wanted === undefined ? otherwise : call(texts, wanted);
    },
  };
}

function reverse(value: unknown, scope: Scope): unknown {
  const plain = isList(value) ? value : unwrapText(scope.textOf(value));
  if (!isList(plain) && typeof plain !== 'string') return undefined;
  scope.spend(plain.length);
  if (isList(plain)) return [...plain].reverse();
  return charactersOf(plain).reverse().join('');
}

/** Characters as a reader sees them. The segmenter is quadratic, so it gets a piece at a time. */
function charactersOf(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.split('');
  const characters: string[] = [];
  for (let start = 0; start < text.length;) {
    const piece = Array.from(
      new Intl.Segmenter().segment(text.slice(start, start + SEGMENTED_LENGTH)),
      ({ segment }) => segment,
    );
    // The last two may be halves of one that the cut went through.
    const whole =
      start + SEGMENTED_LENGTH < text.length && piece.length > 2 ? piece.slice(0, -2) : piece;
    characters.push(...whole);
    start += whole.join('').length;
  }
  return characters;
}

function occurrences(texts: string[], wanted: string): number {
  return wanted === ''
    ? 0
    : texts.reduce((total, text) => total + text.split(wanted).length - 1, 0);
}

function textOf(value: unknown): unknown {
  if (isList(value)) return value.map(textOf);
  return toText(value) ?? (isObject(value) ? '' : undefined);
}

function innerOf(value: unknown, scope: Scope): unknown {
  if (isList(value)) return value.map((item) => innerOf(item, scope));
  const inner = scope.markupAt(scope.place)?.innerOf(value, scope.placeOf(value));
  scope.spendOn(inner);
  if (inner === undefined && !isMissing(value))
    scope.note('html', 'html() met a value that is no element of parsed XML or HTML.');
  return inner;
}

/** A function that reads a value, or each in a list, out of text. */
function reading(kind: ReadAs, ways: readonly unknown[] = []): Builtin {
  return {
    arity: [1, ways.length > 0 || kind === 'json' ? 2 : 1],
    call([value, how], scope, tally) {
      if (kind === 'json' && how !== undefined)
        return readAssigned(textsInside(value).join('\n'), toText(how) ?? '', scope, tally);
      if (how !== undefined && !ways.includes(how))
        throw invalidQuery(
          `The ${kind === 'date' ? 'format' : 'decimal mark'} of ${kind}() must be '${ways.join("' or '")}'.`,
        );
      const read = (item: unknown): unknown => readAs(kind, item, scope, tally, how as string);
      return isList(value) && kind !== 'json'
        ? value.map(read).filter((item) => item !== undefined)
        : read(value);
    },
  };
}

function lengthOf(value: unknown, scope: Scope, tally: Tally): number | undefined {
  noteLoneElement(tally, value, scope);
  const plain = unwrapText(isList(value) ? value : scope.textOf(value));
  return typeof plain === 'string' || isList(plain) ? plain.length : undefined;
}

/** The numbers in a value or its lists, with all else left out. */
export function numbersIn(value: unknown): number[] {
  return toList(value)
    .flat(Infinity)
    .map(toNumber)
    .filter((number) => !Number.isNaN(number));
}

export function total(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

/** The function `sum`, of a value or its lists. */
export function sumOf(value: unknown, scope: Scope): number {
  const values = toList(scope.textOf(value, 'operand'));
  const complaint = scope.notes && complaintOfSum(values);
  if (complaint) scope.note('sum', `sum() ${complaint}`);
  return total(numbersIn(values));
}

function mathFunction(name: string, calculate: (...numbers: number[]) => number): Builtin {
  const takesLists = name === 'min' || name === 'max';
  return {
    arity: [0, Infinity],
    call(args, scope) {
      const numbers = (takesLists ? args.flat() : args).map((arg) =>
        toNumber(scope.textOf(arg, 'operand')),
      );
      // Pairwise, since a long list does not fit into the arguments of one call.
      return takesLists
        ? numbers.reduce((a, b) => calculate(a, b), calculate())
        : calculate(...numbers);
    },
  };
}

export const CONSTANTS = new Map<string, number>();

export const BUILTINS = new Map<string, Builtin>(
  Object.entries({
    reverse: unary(reverse),
    like: search((texts, wanted) => texts.some((text) => text.includes(wanted)), false),
    count: search(occurrences, 0),
    sum: { arity: [1, 2], call: ([value], scope) => sumOf(value, scope) },
    as: {
      arity: [2, 2],
      call([value, name], { bindings }) {
        bindings.save(name as string, value);
        return value;
      },
    },
    is_in: {
      arity: [3, 3],
      call([, value, name], { bindings }) {
        const index = bindings.wordIndex(toText(name) ?? '');
        return toList(value).some((item) => index.has(item));
      },
    },
    text: unary((value, scope) => textOf(scope.textOf(value))),
    html: unary(innerOf),
    length: unary(lengthOf),
    keys: unary((value) => (isObject(value) ? Object.keys(value) : undefined)),
    json: reading('json'),
    number: reading('number', ['.', ',']),
    date: reading('date', DATE_FORMATS),
    url: reading('url'),
    // Compiled with its key, in `compileCall`.
    lookup: { arity: [3, 3], call: () => undefined },
    Boolean: unary((value) => Boolean(unwrapText(value))),
    Number: unary((value, scope) =>
      isObject(unwrapText(value)) || isList(value)
        ? toNumber(scope.textOf(value, 'operand'))
        : Number(unwrapText(scope.textOf(value, 'operand'))),
    ),
    String: unary(
      (value) => toText(value) ?? (value === undefined ? undefined : JSON.stringify(value)),
    ),
    parseInt: ofText((text, radix) => parseInt(text, toNumber(radix)), 2, 'number'),
    parseFloat: ofText(parseFloat, 1, 'number'),
    encodeURIComponent: ofText((text) => encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'))),
    'Date.parse': ofText(Date.parse, 1, 'date'),
  } satisfies Record<string, Builtin>),
);

for (const name of Object.getOwnPropertyNames(Math)) {
  const member = Reflect.get(Math, name) as number | (() => number);
  if (typeof member === 'number') CONSTANTS.set(`Math.${name}`, member);
  else if (name !== 'sumPrecise') BUILTINS.set(`Math.${name}`, mathFunction(name, member));
}
