import type { Join, Query } from 'wizard-query/core';
import { entriesOf } from '../draft/levels';

/** One path of the chain, as the editor shows it. */
export interface Field {
  readonly id: string;
  readonly query: Query;
  readonly queryPosition: number;
  /** The position of the path at each level down to this one. */
  readonly route: readonly number[];
  /** The engine's name for the level: the top-level `in` and the paths that lead there. */
  readonly address: string;
  readonly text: string;
  readonly name?: string;
  readonly label: string;
  /** On a level's first path: which documents the level reads. */
  readonly caption?: string;
  readonly vars: Join['vars'];
  readonly canRemove: boolean;
}

/** The paths of the queries and their joins, in reading order. */
export function fieldsOf(queries: readonly Query[]): Field[] {
  return queries.flatMap((query, queryPosition) => {
    const walk = (
      level: Join,
      above: readonly number[],
      address: string,
      inherited: Join['vars'],
    ): Field[] => {
      const vars = { ...inherited, ...level.vars };
      return entriesOf(level).flatMap(({ name, text, join }, position, entries) => {
        const route = [...above, position];
        const field: Field = {
          id: [queryPosition, ...route].join(),
          ...{ query, queryPosition, route, address, text, name, vars },
          label: `Path${position > 0 ? ` ${position + 1}` : ''} at level ${route.length}`,
          caption: position === 0 ? captionOf(level, above.length === 0) : undefined,
          canRemove: above.length > 0 || entries.length > 1,
        };
        return [field, ...(join ? walk(join, route, `${address}\n${text}`, vars) : [])];
      });
    };
    return walk(query, [], query.in, {});
  });
}

function captionOf(level: Join, isTop: boolean): string {
  const linked = level.in ? `each link, through ${level.in}` : 'each linked file';
  const source =
    level.in === undefined && !level.link ? 'the same file, or each absolute link' : linked;
  const { link, into, next, handler, deepXml, onError } = level;
  const extras = [
    link && `link: ${link}`,
    into && `into: ${into}`,
    next && `next: ${typeof next === 'string' ? next : 'Link header'}`,
    handler && 'handler',
    deepXml && 'deepXml',
    onError === 'skip' && 'skips failed links',
  ];
  return [`In ${isTop ? (level.in ?? '…') : source}`, ...extras.filter(Boolean)].join(' · ');
}
