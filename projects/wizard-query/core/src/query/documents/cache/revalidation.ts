import type { Fetched } from '../../../net/fetcher';
import type { KeptAnswer } from './shelf';

/** The headers that ask whether an answer has changed. */
export function conditionsOf({ answer }: KeptAnswer): Record<string, string> {
  const { etag, 'last-modified': date } = answer.headers ?? {};
  if (answer.status >= 300) return {};
  return { ...(etag && { 'if-none-match': etag }), ...(date && { 'if-modified-since': date }) };
}

/** The kept answer, with what a 304 said anew. */
export function confirmed({ answer }: KeptAnswer, { headers, isPrivate }: Fetched): Fetched {
  const type = answer.headers?.['content-type'];
  return {
    ...answer,
    headers: { ...answer.headers, ...headers, 'content-type': type },
    isPrivate: Boolean(answer.isPrivate) || isPrivate,
  };
}

const agreeIn = (a: Fetched, b: Fetched, name: string): boolean =>
  a.headers?.[name] === b.headers?.[name];

/** Whether two answers are read into the same tree. */
export function haveSameTree(a: Fetched, b: Fetched): boolean {
  if (a.status !== b.status || a.url !== b.url || !agreeIn(a, b, 'content-type')) return false;
  const [x, y] = [a.body, b.body];
  if (x === y || typeof x === 'string' || typeof y === 'string' || x.length !== y.length)
    return x === y;
  for (let i = 0; i < x.length; i++) if (x[i] !== y[i]) return false;
  return true;
}

/** Whether they also agree in the headers that a query reads. */
export function sayTheSame(kept: KeptAnswer, answer: Fetched): boolean {
  return ['link', 'location', ...kept.headersRead].every((name) =>
    agreeIn(kept.answer, answer, name),
  );
}
