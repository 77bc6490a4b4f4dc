import {
  compile,
  ɵcompileProgram,
  ɵcompileReader,
  ɵcompileTargets,
  ɵinvalidQuery,
  ɵisList,
  ɵisObject,
  ɵsplitAtKeys,
  ɵsuggest,
  ɵsyntaxOf,
  ɵtoList,
  ɵtoSource,
  ɵtoText,
  type ɵReader,
} from 'wizard-query/core';
import { APPEND, type Step } from './destinations';
import { splitAtMarkers } from './markers';

export type Wildcards = Readonly<Record<string, string | number>>;

/** A value that a rule's `from` found, or `undefined` where it found none. */
export interface Finding {
  readonly value: unknown;
  readonly wildcards: Wildcards;
  /** What the last wildcard stands at. */
  readonly item: unknown;
}

const NAME = '[A-Za-z_]\\w*';
const WILDCARD = new RegExp(`^\\*\\s*:\\s*${NAME}$`);
const CARRIED = new RegExp(`^(?:\\+|:\\s*${NAME}|\\{.*\\})$`, 's');

/** Compiles a rule's `from`, and gives the names of its wildcards too. */
export function compileFrom(path: string): {
  names: string[];
  find: (source: unknown) => Finding[];
} {
  const pieces = splitAtMarkers(path, WILDCARD).map(({ before, marker }, i) => {
    const [filters, rest] = i > 0 ? splitFilters(before, marker === undefined) : ['', before];
    return {
      read: findingReader(before),
      filtered:
        filters === '' ? undefined : { keep: ɵcompileReader(filters), read: findingReader(rest) },
      name: marker?.replace(/.*:\s*/, ''),
    };
  });
  const names = pieces.flatMap(({ name }) => name ?? []);
  if (names.length > 0) requireWizardPath(path);
  if (new Set(names).size < names.length) throw ɵinvalidQuery('Two wildcards have the same name.');
  const find = (source: unknown): Finding[] =>
    pieces.reduce<Finding[]>(
      (findings, { read, filtered, name }) =>
        findings.flatMap(({ item, wildcards }): Finding[] => {
          const around = { root: source, vars: wildcards };
          // A filter gives a list, but right after a wildcard it only says whether this item counts.
          const kept =
            item === undefined || ɵisList(item) ? undefined : filtered?.keep(item, around);
          const isTested = ɵisList(kept) && kept.length <= 1 && kept.every((each) => each === item);
          if (isTested && kept.length === 0) return [];
          const value =
            item === undefined
              ? undefined
              : (isTested && filtered ? filtered.read : read)(item, around);
          if (name === undefined || value === undefined)
            return [{ value, wildcards, item: name === undefined ? item : undefined }];
          return childrenOf(value, source).map(([key, child]) => ({
            value: child,
            item: child,
            wildcards: { ...wildcards, [name]: key },
          }));
        }),
      [{ value: source, item: source, wildcards: {} }],
    );
  return { names, find };
}

/** The brackets with expressions at a path's start, and the keys after them, if it is nothing more. */
function splitFilters(path: string, isLast: boolean): [filters: string, rest: string] {
  if (!path.startsWith('[')) return ['', path];
  const { stages } = ɵcompileProgram(path);
  const others = stages.findIndex(({ type }) => type !== 'expression');
  const filters = stages
    .slice(0, others < 0 ? undefined : others)
    .map(({ text }) => text)
    .join('');
  const rest = path.slice(filters.length);
  const isPlain =
    path.startsWith(filters) &&
    stages.every(({ type }) => /^(?:expression|key|index)$/.test(type ?? ''));
  return isPlain && (rest !== '' || isLast) && !rest.startsWith('..')
    ? [filters, rest]
    : ['', path];
}

/** Reads a path, and gives `undefined` also where it crosses a list and finds nothing. */
function findingReader(path: string): ɵReader {
  const read = ɵcompileReader(path);
  const compiled = compile(path === '@' ? '' : path);
  return (item, around) => {
    const value = read(item, around);
    const isNothing =
      ɵisList(value) &&
      value.length === 0 &&
      compiled.find(item, { vars: around?.vars, limit: 1 }).length === 0;
    return isNothing ? undefined : value;
  };
}

function requireWizardPath(path: string): void {
  if (ɵsyntaxOf(path) !== 'wizard')
    throw ɵinvalidQuery(`"${path}" must be a wizard path here, such as a.b[0].`);
}

/** In XML an object may be a list of one; elsewhere a wildcard runs over its keys. */
function childrenOf(value: unknown, source: unknown): [string | number, unknown][] {
  return ɵisObject(value) && ɵtoSource(source).rootName === undefined
    ? Object.entries(value)
    : [...ɵtoList(value).entries()];
}

/** Compiles a rule's `to` into the steps that it means for a finding. */
export function compileTo(
  path: string,
  names: readonly string[],
): (finding: Finding, source: unknown) => Step[] {
  requireWizardPath(path);
  const parts = splitAtMarkers(path, CARRIED).map(({ before, marker }) => ({
    stepsFor: compilePiece(before, names),
    stepFor: marker === undefined ? undefined : compileMarker(marker, names),
  }));
  return (finding, source) =>
    parts.flatMap(({ stepsFor, stepFor }) => [
      ...stepsFor(finding),
      ...(stepFor ? [stepFor(finding, source)] : []),
    ]);
}

/** The keys and indexes at a piece's end can be created. What stands before them selects among what is there. */
function compilePiece(piece: string, names: readonly string[]): (finding: Finding) => Step[] {
  const { head, tail } = ɵsplitAtKeys(piece, { syntax: 'wizard' });
  if (head === '') return () => tail;
  const compileWith = (vars: Wildcards): Step['select'] =>
    ɵcompileTargets(head, { syntax: 'wizard', vars });
  const select = compileWith(Object.fromEntries(names.map((name) => [name, 0])));
  return ({ wildcards }) => [
    { key: head, select: head.includes('$') ? compileWith(wildcards) : select },
    ...tail,
  ];
}

function checkName(written: string, names: readonly string[]): string {
  const name = written.trim();
  if (names.includes(name)) return name;
  throw ɵinvalidQuery(
    `"to" uses [:${name}], but "from" has no wildcard [*:${name}].${ɵsuggest(name, names)}`,
  );
}

function compileMarker(
  marker: string,
  names: readonly string[],
): (finding: Finding, source: unknown) => Step {
  if (marker === '+') return () => APPEND;
  if (marker.startsWith(':')) {
    const name = checkName(marker.slice(1), names);
    return ({ wildcards }) => ({ key: wildcards[name] });
  }
  const path = marker.slice(1, -1).trim();
  const isRelative = /^@(?:$|[.[])/.test(path);
  const pieces = splitAtMarkers(path.slice(isRelative ? 1 : 0), new RegExp(`^:\\s*${NAME}$`));
  const read: ɵReader = ɵcompileReader(
    pieces
      .map(
        ({ before, marker: name }) =>
          before + (name ? `[$${checkName(name.slice(1), names)}]` : ''),
      )
      .join(''),
  );
  return ({ item, wildcards }, source) => {
    const value = read(isRelative ? item : source, { root: source, vars: wildcards });
    const key = ɵtoText(value);
    if (key !== undefined) return { key };
    const found =
      value === undefined
        ? 'nothing'
        : ɵisList(value)
          ? 'a list'
          : JSON.stringify(value).slice(0, 40);
    throw ɵinvalidQuery(
      `The key {${path}} must be text or a number, but at ${JSON.stringify(wildcards)} it is ${found}.`,
    );
  };
}
