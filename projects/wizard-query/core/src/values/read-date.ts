/** Each month in English, German, French, Spanish, Italian, Portuguese and Dutch, whole or cut short. */
const MONTHS = (
  'january januar jänner janvier enero gennaio janeiro januari,february februar février febrero febbraio fevereiro februari,' +
  'march märz mars marzo março maart mrt,april avril abril aprile,may mai mayo maggio maio mei,june juni juin junio giugno junho,' +
  'july juli juillet julio luglio julho,august août agosto augustus,september septembre septiembre settembre setembro,' +
  'october oktober octobre octubre ottobre outubro,november novembre noviembre novembro,december dezember décembre diciembre dicembre dezembro'
).split(',');

/** Zone names by their hours east of UTC. `CST` is the American one, as in RFC 822; `IST` is no one's. */
const ZONES: [number, string][] = [
  [0, 'Z UT UTC GMT WET'],
  [1, 'CET MEZ BST WEST WAT'],
  [2, 'CEST MESZ EET SAST CAT'],
  [3, 'EEST MSK EAT'],
  [5, 'PKT'],
  [7, 'WIB ICT'],
  [8, 'HKT SGT AWST PHT'],
  [9, 'JST KST'],
  [9.5, 'ACST'],
  [10, 'AEST'],
  [10.5, 'ACDT'],
  [11, 'AEDT'],
  [12, 'NZST'],
  [13, 'NZDT'],
  [-3, 'BRT ART ADT'],
  [-4, 'EDT'],
  [-5, 'EST CDT'],
  [-6, 'CST MDT'],
  [-7, 'MST PDT'],
  [-8, 'PST AKDT'],
  [-9, 'AKST'],
  [-10, 'HST'],
];

// In another language it is known by its comma, and the day after it.
const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ?|\p{L}{2,10}\.?, (?=\d\d?\b))/iu;
const TIME_FIRST = /^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (.*\d{4})/i;
// After an offset, a name in brackets only repeats it.
const AFTER_TIME =
  /(?<![-+:\d])(\d\d?:\d\d[:.,\d]*(?: ?[ap]\.?m\.?)?) \((([a-z]+)(?:[-+−][\d:]+)?)\)$/i;
const TIME_RANGE = /(?<![:\d])(\d\d?):\d\d ?-(\d\d?):\d\d$/;
/** The spellings of a day. Where two numbers `a` and `b` stand before the year, only they can tell which is the month. */
const DAYS = [
  /^(?<y>\d{4})-(?<m>\d\d)$/,
  /^(?<y>\d{4})(?<m>\d\d)(?<d>\d\d)(?=T|$)/,
  /^(?<y>\d{4})([-/.]) ?(?<m>\d\d?)\2 ?(?<d>\d\d?)\.?/,
  /^(?<y>\d{4}) ?[年년] ?(?<m>\d\d?) ?[月월] ?(?<d>\d\d?) ?[日일]/,
  /^(?<a>\d\d?)([-/.]) ?(?<b>\d\d?)\2 ?(?<y>\d{4})/,
  /^(?<d>\d\d?)(?:st|nd|rd|th|er|\.)?(?: of | de |[ /-])?(?<m>\p{L}{3,})\.?(?:,| de)?[ /-]?(?<y>\d{4}|\d\d(?![:\d]))/iu,
  /^(?<m>\p{L}{3,})\.?[ /-](?<d>\d\d?)(?:st|nd|rd|th)?(?:, ?|[ /-])(?<y>\d{4})/iu,
  /^(?<y>\d{4})[ /-](?<m>\p{L}{3,})\.?[ /-](?<d>\d\d?)/u,
  /^(?<m>\p{L}{3,})\.?,? (?<y>\d{4})$/u,
];
// As C's `asctime` and the `date` command write it.
const YEAR_LAST = /^(\p{L}{3} \d\d?)( \d\d:\d\d.*)( \d{4})$/u;
const TIME =
  /^,?(?:(?:[T: ]| (?:at|-) )(\d\d?)(?::?(\d\d)(?::?(\d\d)([.,]\d+)?)?)?(?: ?([ap])\.?m\b\.?)?)? ?([a-z]*)(?:([+-])(\d\d?):?(\d\d)?)?(?: \(.*\))?$/i;

function hoursOf(zone: string): number | undefined {
  return ZONES.find(([, names]) => names.split(' ').includes(zone))?.[0];
}

function monthOf(written: string): number {
  if (/^\d/.test(written)) return Number(written);
  const start = ` ${written.toLowerCase()}`;
  const found = MONTHS.filter((names) => ` ${names}`.includes(start));
  return found.length === 1 ? MONTHS.indexOf(found[0]) + 1 : NaN;
}

/** The year, month and day that a text starts with, and the rest of it. */
function readDay(
  text: string,
  format?: string,
): [year: number, month: number, day: number, rest: string] | undefined {
  for (const spelling of DAYS) {
    const found = spelling.exec(text);
    if (!found) continue;
    const { y = '', m = '', d = 1, a, b = '' } = found.groups as Partial<Record<string, string>>;
    const [year, rest] = [fullYear(y), text.slice(found[0].length)];
    if (!a) return [year, monthOf(m), +d, rest];
    if (format === 'dmy') return [year, +b, +a, rest];
    if (format === 'mdy') return [year, +a, +b, rest];
    const [low, high] = [Math.min(+a, +b), Math.max(+a, +b)];
    return high > 12 || low === high ? [year, low, high, rest] : undefined;
  }
  return undefined;
}

export const DATE_FORMATS = ['dmy', 'mdy', 'seconds', 'milliseconds'] as const;

/** A date that has only one meaning, or that of one of `DATE_FORMATS`, in UTC. No engine's own parser has a say. */
export function readDate(written: string, format?: string): string | undefined {
  if (format?.endsWith('seconds') && /^\s*-?\d+(?:\.\d+)?\s*$/.test(written)) {
    const time = new Date(Math.round(+written * (format === 'seconds' ? 1000 : 1)));
    // Milliseconds that are taken for seconds lie thousands of years ahead.
    return Math.abs(time.getUTCFullYear() - 5000) < 5000 ? time.toISOString() : undefined;
  }
  const text = written
    .trim()
    .replace(/\s+/g, ' ')
    .replace(TIME_FIRST, '$2 $1')
    .replace(AFTER_TIME, (all, time: string, zone: string, name: string) =>
      hoursOf(name) !== undefined || /^(?:IS|[ECMP])T$/.test(name)
        ? `${time} ${zone.replace('−', '-')}`
        : all,
    )
    .replace(/ ?(\d+)時(\d\d)分$/, ' $1:$2')
    .replace(WEEKDAY, '');
  if (!/^\d{4}-\d\d-/.test(text) && isTimeRange(text)) return undefined;
  const [year = NaN, month = NaN, day = NaN, rest] =
    readDay(text.replace(YEAR_LAST, '$1$3$2'), format) ?? [];
  const time = rest !== undefined && (TIME.exec(rest) as (string | undefined)[] | null);
  if (!time) return undefined;
  const [
    ,
    shown = 0,
    minute = 0,
    second = 0,
    fraction = '.0',
    half,
    name,
    sign,
    hours = 0,
    minutes = 0,
  ] = time;
  const isAfternoon = half?.toLowerCase() === 'p';
  const hour = half ? (+shown % 12) + (isAfternoon ? 12 : 0) : +shown;
  const zone = name ? hoursOf(name.toUpperCase()) : 0;

  const instant = new Date(0);
  instant.setUTCFullYear(year, month - 1, day);
  const isValid =
    instant.getUTCMonth() === month - 1 &&
    (hour < 24 || hour + +minute + +second === 24) &&
    +shown <= (half ? (isAfternoon ? 23 : 12) : 24) &&
    +minute < 60 &&
    +second <= 60 &&
    +hours < 24 &&
    +minutes < 60 &&
    !(sign && zone) &&
    // Without a time, `-21` is no offset, but more likely the end of a range of days.
    !(sign && !time[1] && !time[9]);
  if (!isValid || zone === undefined) return undefined;
  const offset = zone * 60 + (sign === '-' ? -1 : 1) * (+hours * 60 + +minutes);
  instant.setUTCHours(hour, +minute - offset, +second, Number(fraction.slice(1, 4).padEnd(3, '0')));
  return instant.toISOString();
}

/** `10:00-11:00` and `11:00-1:00` end in no offset. */
function isTimeRange(text: string): boolean {
  const [, from, to = ''] = TIME_RANGE.exec(text) ?? [];
  return to.length === 1 || Number(to) >= Number(from);
}

function fullYear(digits: string): number {
  if (digits.length === 4) return Number(digits);
  return Number(digits) + (digits < '50' ? 2000 : 1900);
}
