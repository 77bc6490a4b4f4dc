const DAY = 86_400_000;

/** What a number format makes of a number. A `span` counts hours beyond a day. */
export type TimeKind = 'date' | 'time' | 'span';

/** By a format's code, or else by the number of one that is built in. */
export function timeKindOf(id: number, code?: string): TimeKind | undefined {
  if (code === undefined) {
    if (id === 46) return 'span';
    if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return 'time';
    const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return isDate ? 'date' : undefined;
  }
  const [section] = code.replace(/"[^"]*"|[\\_*].|General/gi, '').split(';');
  if (/\[(?:h+|m+|s+)\]/i.test(section)) return 'span';
  const letters = section.replace(/\[[^\]]*\]|AM\/PM|A\/P/gi, '');
  if (/[#?]|(?<![s.,0])0/i.test(letters)) return undefined;
  if (/[yd]/i.test(letters)) return 'date';
  if (/[hs]/i.test(letters)) return 'time';
  return /m/i.test(letters) ? 'date' : undefined;
}

/** A number of days as ISO text, without a zone, since a sheet has none. What is no such time stays a number. */
export function timeText(days: number, kind: TimeKind, countsFrom1904: boolean): string | number {
  const ms = Math.round(days * DAY);
  if (ms < 0 && kind !== 'date') return days;
  const clock = (time: Date): string => time.toISOString().slice(11, 23).replace('.000', '');
  if (kind === 'span')
    return ms > 8e15
      ? days
      : String(Math.floor(ms / 3_600_000)).padStart(2, '0') + clock(new Date(ms)).slice(2);
  if (ms >= 0 && ms < DAY && (kind === 'time' || !countsFrom1904)) return clock(new Date(ms));
  // Excel counts a 29 February 1900. It has no earlier days, and LibreOffice counts those truly.
  const start = countsFrom1904
    ? Date.UTC(1904, 0, 1)
    : Date.UTC(1899, 11, days >= 1 && days < 60 ? 31 : 30);
  const time = new Date(start + ms);
  if (!(Math.abs(time.getUTCFullYear() - 5000) < 5000)) return days;
  const day = time.toISOString().slice(0, 10);
  return ms % DAY === 0 ? day : `${day}T${clock(time)}`;
}
