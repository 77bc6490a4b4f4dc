import { readFileSync } from 'node:fs';
import { jsonquery } from '@jsonquerylang/jsonquery';
import jmespath from 'jmespath';
import { jsonpath as p3 } from 'json-p3';
import jsonata from 'jsonata';
import { JSONPath } from 'jsonpath-plus';
import { query as rfc9535 } from 'jsonpath-rfc9535';
import { find, query } from 'wizard-query/core';
import { COMPAT_DATA_FILE, records } from './data.mjs';
import { judge, leadOverPeers, race, report } from './measure.mjs';

const data = { users: records(100_000) };
const compat = JSON.parse(readFileSync(COMPAT_DATA_FILE, 'utf8'));
const jsonPathEngines = (json, path, forPlus = path) => ({
  'wizard-query': () => query(json, path),
  'json-p3': () => p3.query(path, json).values(),
  'jsonpath-plus': () => JSONPath({ path: forPlus, json }),
  'jsonpath-rfc9535': () => rfc9535(json, path),
});

// Every engine first meets many keys and shapes, as it would in an app.
for (let round = 0; round < 40; round++) {
  const rows = Array.from({ length: 200 }, (_, n) => ({
    [`pad${n % 7}`]: n,
    [`k${round}`]: n % 3 ? n : `s${n}`,
    [`o${round}`]: { [`i${round}`]: [n, 0.5] },
  }));
  const [key, outer, inner] = [`k${round}`, `o${round}`, `i${round}`];
  for (const path of [
    `rows.${outer}.${inner}`,
    `rows[@.${key} > 50 && @.${key} != 's3'].${key}`,
    `rows[order-by: ${key}].${outer}`,
    `rows[@.${key} < 9 || !@.pad1]`,
    `rows[{ a: @.${key}, b: @.${outer}.${inner} }]`,
    `rows[@.${key} == 's3' && like(@, 's')]`,
    `..${inner}`,
    'rows[group-by: pad0][count]',
  ]) {
    query({ rows }, path);
    find({ rows }, path);
  }
  for (const text of [
    `.rows | map(.${outer}.${inner})`,
    `.rows | filter(.${key} != "s3") | map(.${key})`,
    `.rows | sort(.${key})`,
  ])
    jsonquery({ rows }, text);
  for (const text of [`rows[*].${outer}.${inner}`, `rows[?${key} > \`50\`].${key}`])
    jmespath.search({ rows }, text);
  await jsonata(`rows[${key} != 's3'].${outer}.${inner}`).evaluate({ rows });
  for (const path of [`$.rows[?(@.${key} > 50)].${outer}`, `$..${inner}`, `$.rows[*].${key}`])
    Object.values(jsonPathEngines({ rows }, path)).forEach((run) => run());
}

async function compare(title, contenders, { lead, ofLoop, ...options }) {
  const times = await race(contenders, { comparable: (result) => [...result], ...options });
  report(title, times);
  judge('times as fast as the fastest peer', leadOverPeers(times), { atLeast: lead });
  if (ofLoop)
    judge("times the loop's time", times['wizard-query'] / times.loop, { atMost: ofLoop });
}

await compare(
  'Project two keys, 100,000 records',
  {
    'wizard-query': () => query(data, 'users.address.city'),
    loop() {
      const cities = [];
      for (const user of data.users) cities.push(user.address.city);
      return cities;
    },
    jsonquery: () => jsonquery(data, '.users | map(.address.city)'),
    jmespath: () => jmespath.search(data, 'users[*].address.city'),
    jsonata: () => jsonata('users.address.city').evaluate(data),
  },
  { lead: 1.2, ofLoop: 1.5 },
);

await compare(
  'Filter on two conditions, then project',
  {
    'wizard-query': () => query(data, "users[@.age > 40 && @.team == 'red'].name"),
    loop() {
      const names = [];
      for (const user of data.users)
        if (user.age > 40 && user.team === 'red') names.push(user.name);
      return names;
    },
    jsonquery: () =>
      jsonquery(data, '.users | filter((.age > 40) and (.team == "red")) | map(.name)'),
    jmespath: () => jmespath.search(data, "users[?age > `40` && team == 'red'].name"),
  },
  { lead: 2, ofLoop: 2 },
);

await compare(
  'Sort by a number, then project',
  {
    'wizard-query': () => query(data, 'users[order-by: score].name'),
    jsonquery: () => jsonquery(data, '.users | sort(.score) | map(.name)'),
    jmespath: () => jmespath.search(data, 'sort_by(users, &score)[*].name'),
  },
  { lead: 1.2 },
);

await compare(
  'The filter as JSONPath',
  jsonPathEngines(data, "$.users[?(@.age > 40 && @.team == 'red')].name"),
  { lead: 10 },
);

function collectUrls(value, found) {
  if (value.mdn_url !== undefined) found.push(value.mdn_url);
  for (const key in value)
    if (typeof value[key] === 'object' && value[key] !== null) collectUrls(value[key], found);
  return found;
}

await compare(
  '$..mdn_url on @mdn/browser-compat-data',
  { ...jsonPathEngines(compat, '$..mdn_url'), loop: () => collectUrls(compat, []) },
  // The RFC leaves the order among an object's members open.
  { lead: 3, rounds: 7, comparable: (urls) => urls.toSorted() },
);

const isIn = (count) => {
  const lists = {
    saved: data.users.slice(0, count).map(({ name }) => name),
    users: data.users.slice(0, count),
  };
  return () =>
    query(lists, "[?as(@.saved, 'names')].users[is_in(@, @.name, 'names')][count]") / count;
};
const growth = await race({ '10,000': isIn(10_000), '100,000': isIn(100_000) }, { rounds: 7 });
report('is_in between two lists', growth);
judge(
  'times the cost for ten times the size (quadratic is 100)',
  growth['100,000'] / growth['10,000'],
  { atMost: 20 },
);

const lookUp = (count) => {
  const users = data.users.slice(0, count);
  const lists = { users, posts: users.map(({ name }) => ({ by: name })).reverse() };
  return () => query(lists, "posts[lookup($.users, 'name', @.by).id][count]") / count;
};
const lookUps = await race({ '10,000': lookUp(10_000), '100,000': lookUp(100_000) }, { rounds: 7 });
report('lookup between two lists', lookUps);
judge('times the cost for ten times the size', lookUps['100,000'] / lookUps['10,000'], {
  atMost: 15,
});
