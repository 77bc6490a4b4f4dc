import { ɵmaskQuoted } from 'wizard-query/core';

/** A bracket that core's paths do not have, such as `[+]`, and the path that stands before it. */
export interface Piece {
  readonly before: string;
  /** What is inside the bracket; absent after the last one. */
  readonly marker?: string;
}

/** Splits a path at the outermost brackets whose content matches a pattern. */
export function splitAtMarkers(path: string, isMarker: RegExp): Piece[] {
  const pieces: Piece[] = [];
  let [depth, open, copied] = [0, 0, 0];
  for (const { 0: bracket, index } of ɵmaskQuoted(path).matchAll(/[[\]]/g)) {
    if (bracket === '[' && depth++ === 0) open = index;
    if (bracket === '[' || --depth !== 0) continue;
    const marker = path.slice(open + 1, index).trim();
    if (!isMarker.test(marker)) continue;
    pieces.push({ before: path.slice(copied, open).replace(/\.$/, ''), marker });
    copied = index + 1;
  }
  return [...pieces, { before: path.slice(copied) }];
}
