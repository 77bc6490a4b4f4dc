import { createRequire } from 'node:module';

export const COMPAT_DATA_FILE = createRequire(import.meta.url).resolve('@mdn/browser-compat-data');

/** The same records on every run, as `JSON.parse` would lay them out in memory. */
export function records(count) {
  let seed = 1;
  const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const list = Array.from({ length: count }, (_, id) => ({
    id,
    name: `user ${id}`,
    age: 18 + random(60),
    score: random(10_000_000) / 100,
    team: ['red', 'green', 'blue', 'gold'][random(4)],
    address: { city: `city ${random(500)}`, zip: String(10_000 + random(90_000)) },
    tags: [`t${random(20)}`, `t${random(20)}`],
  }));
  return JSON.parse(JSON.stringify(list));
}

/** About 250 bytes a record. */
export function recordsAsXml(count) {
  const user = ({
    id,
    name,
    age,
    score,
    team,
    address,
    tags,
  }) => `  <user id="u${id}" team="${team}">
    <name>${name}${id % 10 === 0 ? ' &amp; co' : ''}</name>
    <age>${age}</age>
    <score>${score}</score>
    <address>
      <city>${address.city}</city>
      <zip>${address.zip}</zip>
    </address>
${tags.map((tag) => `    <tag>${tag}</tag>\n`).join('')}  </user>\n`;
  return Buffer.from(
    `<?xml version="1.0"?>\n<users>\n${records(count).map(user).join('')}</users>\n`,
  ).toString();
}
