import { TEXT_KEY } from '../document';
import { isList, isObject, ownValue } from '../objects';
import { suggest } from '../suggest';
import type { Bindings } from './bindings';
import { quoteKey } from './location';
import { finish, guarded, scopeFor, withPlace, type Program, type Stage } from './program';
import type { Note, Scope, Source } from './scope';
import { Selection } from './selection';

const SAMPLED_VALUES = 20_000;
const KEYS_SHOWN = 12;
const KEYS_CONSIDERED = 2000;

/** Why a path found nothing, or sorted or summed by nothing. */
export interface Miss {
  /** Worked out on request, since finding the nearest key takes time. */
  readonly describe: (path?: string, keys?: string[]) => string;
  /** The keys that were there in place of the one that is lacking. */
  readonly keys?: () => string[];
  /** How many steps came before it. */
  readonly stage: number;
  /** The cause is a key that no value had, as opposed to a test that no value passed. */
  readonly lacksKey: boolean;
}

export interface Explained {
  readonly selection: Selection;
  readonly miss?: Miss;
  /** What could not be read, by topic. */
  readonly notes?: ReadonlyMap<string | object, Note>;
}

/**
 * Runs a program step by step and notes where it came up empty. With `paged`, the sources are pages
 * of one list: steps that work on the whole selection run once, over all of them.
 */
export function selectExplained(
  program: Program,
  sources: readonly Source[],
  bindings: Bindings,
  paged: boolean,
): Explained {
  return guarded(program.scanner.text, () => {
    const { stages } = program;
    const firstWhole = paged ? stages.findIndex(({ whole }) => whole) : -1;
    const split = firstWhole < 0 ? stages.length : firstWhole;
    // Only its place tells which page an item's `$` and markup are.
    const { facts } = program;
    const needsPlaces =
      firstWhole >= 0 &&
      (Boolean(facts?.usesRoot ?? facts?.needsPlaces) || sources.some(({ markup }) => markup));
    const placed = needsPlaces ? sources.map(withPlace) : sources;
    const notes = new Map<string | object, Note>();
    const pages = placed.map((source) => {
      const scope = Object.assign(scopeFor(program, source, bindings), { notes });
      const start = { selection: Selection.of(source.value, scope.source.place) };
      return runStages(stages.slice(program.namesRoot?.(source) ? 1 : 0, split), start, scope);
    });
    const scope = Object.assign(scopeFor(program, placed[0], bindings), { notes });
    if (needsPlaces) scope.pages = new Set(placed.map(({ place }) => place));
    const { selection, miss } = runStages(
      stages.slice(split),
      paged ? merge(pages, scope) : pages[0],
      scope,
    );
    return { selection: finish(program, selection, scope), miss, notes };
  });
}

function merge(pages: readonly Explained[], scope: Scope): Explained {
  const miss = pages.every((page) => page.miss) ? pages[0].miss : undefined;
  if (pages.every(({ selection }) => selection.result() === undefined)) return pages[0];
  const all = new Selection('items');
  for (const page of pages) {
    const items = page.selection.items();
    items.values.forEach((value, i) => {
      all.add(value, items.placeAt(i));
    });
  }
  return { selection: all.asList(scope.source.place), miss };
}

function runStages(stages: readonly Stage[], start: Explained, scope: Scope): Explained {
  return stages.reduce<Explained>(({ selection: input, miss }, stage, position) => {
    const selection = stage.run(input, scope);
    const suspect = !miss && (stage.whole === true || selection.isEmpty) && !input.isEmpty;
    const found = suspect ? explain(stage, position, input.values) : miss;
    if (scope.complaint && !found)
      scope.note(stage.text, `the step ${stage.text} ${scope.complaint}`);
    scope.complaint = undefined;
    return { selection, miss: found };
  }, start);
}

function explain(stage: Stage, position: number, values: unknown[]): Miss | undefined {
  for (const chain of stage.reads ?? []) {
    let level = values;
    for (const key of chain) {
      const holders = holdersIn(level, stage.anyDepth);
      level = holders.map((holder) => ownValue(holder, key)).filter((value) => value !== undefined);
      if (level.length > 0 || key === 'length' || key === TEXT_KEY || holders.length === 0)
        continue;
      return {
        describe: (path, keys = keysOf(holders)) => describeLack(key, stage, keys, path),
        keys: () => keysOf(holders),
        stage: position,
        lacksKey: true,
      };
    }
  }
  if (stage.whole) return undefined;
  const size = values.length === 1 && isList(values[0]) ? ` in a list of ${values[0].length}` : '';
  return {
    describe: () => `the step ${stage.text} selects nothing${size}.`,
    lacksKey: false,
    stage: position,
  };
}

function describeLack(key: string, stage: Stage, keys: string[], path?: string): string {
  if (path !== undefined && keys.includes(path))
    return `it is read as steps. For the key of that name, write [${quoteKey(path)}].`;
  const shown = keys.slice(0, KEYS_SHOWN).join(', ') + (keys.length > KEYS_SHOWN ? ', …' : '');
  const present = keys.length > 0 ? `Keys there: ${shown}.` : 'The values there have no keys.';
  const step = stage.text === key ? '' : ` in the step ${stage.text}`;
  return `no value has the key "${key}"${step}.${suggest(key, keys)} ${present}`;
}

/** The values that a key would be tried on. */
function holdersIn(values: unknown[], anyDepth = false, holders: unknown[] = []): unknown[] {
  for (const value of values) {
    // At any depth the key is known to be absent, and a sample is enough to name the others.
    if (anyDepth && holders.length > SAMPLED_VALUES) break;
    if (isList(value)) holdersIn(value, anyDepth, holders);
    else holders.push(value);
    if (anyDepth && isObject(value)) holdersIn(Object.values(value), true, holders);
  }
  return holders;
}

function keysOf(holders: unknown[]): string[] {
  const keys = new Set<string>();
  for (const holder of holders) {
    if (keys.size > KEYS_CONSIDERED) break;
    if (isObject(holder)) for (const key of Object.keys(holder)) keys.add(key);
  }
  return [...keys];
}
