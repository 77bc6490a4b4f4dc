import { isList, ownValue } from '../../objects';
import { itemMembers } from '../../path/expression/members';
import type { Leg, MatchPlan } from '../plan/plan-route';
import { startOf, type Item } from './items';

type Keys = readonly string[];

/**
 * The sets of values to look up for an item. Keys that get their several values from the items of
 * one list, as `data.type` and `data.id` do, go together item by item.
 */
export function lookupsOf({ keys }: MatchPlan, item: Item, values: unknown[][]): unknown[][] {
  const several = keys.filter((_, i) => values[i].length > 1);
  if (keys.length < 2 || several.length === 0) return [values];
  const [first] = several[0].onItem;
  const start = keysOf(several[0].onItem).at(0);
  const siblings = keys.filter(
    ({ onItem }) => start && onItem[0].up === first.up && keysOf(onItem)[0] === start,
  );
  if (siblings.length < 2) return [values];
  const paths = siblings.map(({ onItem }) => keysOf(onItem));
  return together(startOf(first, item).value, paths).map((own) =>
    keys.map((key, i) => (siblings.includes(key) ? own[siblings.indexOf(key)] : values[i])),
  );
}

/** Those of a route that has nothing else but `[*]`. */
function keysOf([{ program }, ...more]: readonly Leg[]): Keys {
  const stages = program.stages.filter(({ type }) => type !== 'each');
  const isPlain = more.length === 0 && stages.every(({ type }) => type === 'key');
  return isPlain ? stages.map(({ reads = [] }) => reads[0][0]) : [];
}

function together(value: unknown, paths: readonly Keys[]): unknown[][] {
  if (isList(value)) return value.flatMap((each) => together(each, paths));
  const [[key]] = paths;
  return paths.every((path) => path.length > 1 && path[0] === key)
    ? together(
        ownValue(value, key),
        paths.map((path) => path.slice(1)),
      )
    : [paths.map((path) => itemMembers(path)(value))];
}
