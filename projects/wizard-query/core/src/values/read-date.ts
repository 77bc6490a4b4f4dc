const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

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

const ISO_DAY = /^(\d{4})(?:-(\d\d)(?:-(\d\d)|$)|(\d\d)(\d\d)(?=T|$))/;
const FEED_DAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ?)?(\d\d?)[ -]([a-z]{3})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?[ -](\d{4}|\d\d)\b,?/i;
const TIME =
  /^(?:[T ](\d\d?)(?::?(\d\d)(?::?(\d\d)([.,]\d+)?)?)?)? ?([a-z]*)(?:([+-])(\d\d?):?(\d\d)?)?(?: \(.*\))?$/i;

/** An ISO 8601 or RFC 822 date as an instant in UTC. No engine's own parser has a say. */
export function readDate(written: string): string | undefined {
  const text = written.trim().replace(/\s+/g, ' ');
  const iso = ISO_DAY.exec(text);
  const found = iso ?? FEED_DAY.exec(text);
  const time = found && TIME.exec(text.slice(found[0].length));
  if (!time) return undefined;
  const [year, month, day = 1] = iso
    ? iso.slice(1).filter(Boolean).map(Number)
    : [fullYear(found[3]), MONTHS.indexOf(found[2].toLowerCase()) + 1, Number(found[1])];
  const [, hour = 0, minute = 0, second = 0, fraction = '.0', name, sign, hours = 0, minutes = 0] =
    time as (string | undefined)[];
  const zone = name
    ? ZONES.find(([, names]) => names.split(' ').includes(name.toUpperCase()))?.[0]
    : 0;

  const instant = new Date(0);
  instant.setUTCFullYear(year, month - 1, day);
  const isValid =
    instant.getUTCMonth() === month - 1 &&
    (+hour < 24 || +hour + +minute + +second === 24) &&
    +hour <= 24 &&
    +minute < 60 &&
    +second <= 60 &&
    +hours < 24 &&
    +minutes < 60 &&
    !(sign && zone) &&
    // Without a time, `-21` is no offset, but more likely the end of a range of days.
    !(sign && !time[1] && !time[8]);
  if (!isValid || zone === undefined) return undefined;
  const offset = zone * 60 + (sign === '-' ? -1 : 1) * (+hours * 60 + +minutes);
  instant.setUTCHours(
    +hour,
    +minute - offset,
    +second,
    Number(fraction.slice(1, 4).padEnd(3, '0')),
  );
  return instant.toISOString();
}

function fullYear(digits: string): number {
  if (digits.length === 4) return Number(digits);
  return Number(digits) + (digits < '50' ? 2000 : 1900);
}
