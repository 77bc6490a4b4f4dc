import { invalidQuery } from '../../check-fields';
import type { Program } from '../../path/program';
import { FETCHING_RULES } from '../spec/field-rules';
import {
  admit,
  compileIn,
  planFetch,
  withSaved,
  type Planning,
  type FetchPlan,
} from './plan-fetch';
import type { Spec } from '../spec/rows-query';

const ROUTE_TOKEN =
  /\\.|->|[[\]'"`]|\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/(?=[a-z]*\s*[.,)])/g;

/** One path of a route. With `open`, what it selects are links, and the next leg runs on their documents. */
export interface Leg {
  /** How many levels above the item it starts. */
  readonly up: number;
  /** Names what it runs on: the number of levels above its route, and the paths before it. */
  readonly address: string;
  readonly program: Program;
  readonly vars: Planning['vars'];
  readonly open?: FetchPlan;
  /** It leads to records, and the next leg runs on those. */
  readonly match?: MatchPlan;
  /** It starts a level that keeps an item without anything there. */
  readonly isOptional?: boolean;
}

/** A hop's `match`. */
export interface MatchPlan {
  /** Names the hop in a warning. */
  readonly subject: string;
  /** The legs to the file's link, or else how its `in` is fetched. Without either it is the item's own. */
  readonly link: readonly Leg[];
  readonly file?: FetchPlan;
  readonly records: Leg;
  readonly keys: readonly { readonly onRecord: Leg; readonly onItem: readonly Leg[] }[];
}

/** Splits at the arrows that stand outside brackets and quotes. */
export function splitRoute(route: string): string[] {
  const paths: string[] = [];
  const tokens = new RegExp(ROUTE_TOKEN);
  let [depth, quote, start] = [0, '', 0];
  for (let found; (found = tokens.exec(route));) {
    const { 0: token, index } = found;
    // Only in an expression does a slash open a pattern, or a quote a text.
    if (
      token.startsWith('/') &&
      (quote || depth === 0 || !/[[(,&|!?:=]\s*$/.test(route.slice(0, index)))
    )
      tokens.lastIndex = index + 1;
    else if (quote) quote = token === quote ? '' : quote;
    else if (token === '[' || token === ']') depth += token === '[' ? 1 : -1;
    else if (depth > 0) quote = /^['"`]$/.test(token) ? token : '';
    else if (token === '->') {
      paths.push(route.slice(start, index));
      start = index + token.length;
    }
  }
  return [...paths, route.slice(start)].map((path) => path.trim());
}

/** `above` is the number of levels that `^` can reach. With `lastOpen`, the route ends in links. */
export function planRoute(
  route: string,
  planning: Planning,
  above: number,
  lastOpen?: FetchPlan,
): Leg[] {
  const paths = splitRoute(route);
  const arrow = planFetch({}, planning);
  let known = planning;
  return paths.map((written, i) => {
    const up = written.search(/[^^]|$/);
    if (up > (i === 0 ? above : 0)) {
      const why = i === 0 ? `only ${above} level(s) stand above it` : 'only its start can go up';
      throw invalidQuery(
        `The route "${route}" goes up with ^, but ${why}. Quote a key that starts with ^: ['^key'].`,
      );
    }
    const path = written.slice(up).trim();
    const program = admit(known, compileIn(known, path === '@' ? '' : path));
    known = withSaved(known, [program]);
    const address = (i === 0 ? [above - up] : [above, ...paths.slice(0, i)]).join('\n');
    return {
      up,
      address,
      program,
      vars: planning.vars,
      open: i < paths.length - 1 ? arrow : lastOpen,
    };
  });
}

/** The legs to a hop's documents or records; none if it stays on the item. */
export function planLink(hop: Spec, planning: Planning, above: number, where: string): Leg[] {
  const { link: route, match, records = '' } = hop;
  const link =
    route === undefined ? [] : planRoute(route, planning, above, planFetch(hop, planning));
  const hasFile = match && route === undefined && hop.in && !/\{.*\}/.test(hop.in);
  const idle = Object.keys(hop).find((name) => Object.hasOwn(FETCHING_RULES, name));
  if (idle && route === undefined && !hasFile)
    throw invalidQuery(
      `"${idle}" in the ${where} needs "link", the route from the item to its link.`,
    );
  if (!match) {
    if (records) throw invalidQuery(`"records" in the ${where} needs "match".`);
    return link;
  }
  const planPath = (path: string, levels: number): Leg => {
    const [leg, ...more] = planRoute(path, planning, levels);
    if (more.length === 0) return leg;
    throw invalidQuery(`"${path}" in the ${where} runs on one document, and takes no arrow.`);
  };
  const plan: MatchPlan = {
    subject: `"match" in the ${where}`,
    link,
    file: hasFile ? planFetch(hop, planning) : undefined,
    records: planPath(records, hasFile || link[0] ? 0 : above),
    keys: Object.entries(match).map(([path, onItem]) => ({
      onRecord: planPath(path, 0),
      onItem: planRoute(onItem, planning, above),
    })),
  };
  return [{ ...planPath('', 0), match: plan }];
}

/** Whether some legs take a request. */
export function fetches(legs: readonly Leg[]): boolean {
  return legs.some(
    ({ open, match }) =>
      open ??
      match?.file ??
      (match && fetches([match.link, ...match.keys.map(({ onItem }) => onItem)].flat())),
  );
}

/** The planning of what comes after these legs. */
export function after(legs: readonly Leg[], planning: Planning): Planning {
  return withSaved(
    planning,
    legs.map(({ program }) => program),
  );
}

/** The legs of a hop's `link` and `path`. Above a linked document stands the item. */
export function planHop(
  hop: Spec,
  path: string,
  planning: Planning,
  above: number,
  where: string,
): Leg[] {
  const link = planLink(hop, planning, above, where);
  return [...link, ...planRoute(path, after(link, planning), above + Math.min(link.length, 1))];
}
