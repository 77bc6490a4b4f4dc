import * as core from 'wizard-query/core';
import { entries, named, type Call } from './call';
import { open, PORT } from './documents';

const PATHS: Record<string, string[]> = {
  'port.json': entries`
    name ¦ open ¦ closed ¦ nothing ¦ nothing[*] ¦ ['a.b'] ¦ codes.200 ¦ codes.* ¦ grid[*] ¦ grid[0][1] ¦ grid[*][0]
    boats.name ¦ boats[0].name ¦ boats[-1].id ¦ boats.1.id ¦ boats[9] ¦ boats[1:].id ¦ boats[::-1].id ¦ boats[:2].id
    boats.tags ¦ boats.tags[0] ¦ boats.crew.lead ¦ ..lead ¦ ..pier ¦ piers..* ¦ note.tide ¦ note.leave early ¦ name[0]
    boats[@.size > 45].id ¦ boats[@.size <= 40].id ¦ boats[@.size == null].id ¦ boats[@.fare == 12].id
    boats[@.fare === 12].id ¦ boats[@.fare != ''].id ¦ boats[@.fare < 10].id ¦ boats[@.name > 'T'].id
    boats[@.tags == 'car'].id ¦ boats[@.tags != 'car'].id ¦ boats[?@.crew].id ¦ boats[!@.size].id ¦ boats[?@.tags].id
    boats[@.size && @.pier == 1].id ¦ boats[@.id == 1 || @.id == 3].id ¦ boats[@.built > '2000'].id
    boats[@.built > 2000].id ¦ boats[@.built < '2011-01-01'].id ¦ boats[@.crew == ''].id ¦ boats[@.pier == 1][1].id
    boats[@.size * 2] ¦ boats[@.fare + 1] ¦ boats[@.name + '!'] ¦ boats[@.name + @.nothing] ¦ boats[@.id % 2] ¦ boats[-@.id]
    boats[@.size ?? 'none'] ¦ boats[@.size > 45 ? 'big' : 'small'] ¦ boats[typeof @.size] ¦ boats[@.crew?.lead]
    boats[{ n: @.name, c: @.crew }] ¦ boats[[@.id, @.pier]] ¦ boats[$parent.name] ¦ boats[$.piers[0].pier] ¦ boats[@id]
    boats[@.id == $id].name ¦ boats[$id].name ¦ boats[/^s/i.test(@.name)].id ¦ boats[@.name.startsWith('T')].id
    boats[@.name.toUpperCase()] ¦ boats[@.name.slice(1, 3)] ¦ boats[@.name.replace('u', 'U')] ¦ boats[@.name.length]
    boats[@.tags.join('+')] ¦ boats[@.tags.includes('day')].id ¦ boats[@.tags.some(t => t == 'car')].id ¦ boats[@.tags.length]
    [@.boats.map(b => b.id * 2)] ¦ [@.boats.filter(b => b.pier == 1).length] ¦ [@.boats.find(b => b.id == 2).name]
    [@.grid.flat()] ¦ [@.name.split('')] ¦ [@.name.padStart(6, '-')] ¦ [@.name.join('-')] ¦ [@.name[0]] ¦ [(2.345).toFixed(1)]
    [Math.max(1, 7)] ¦ [Math.round(2.5)] ¦ [Number('1e3')] ¦ [String(12)] ¦ [Boolean('')] ¦ [parseInt('12px')]
    [parseFloat('.5')] ¦ [encodeURIComponent('a b&')] ¦ [Date.parse('2026-01-02')] ¦ [1 / 0] ¦ ['01' + '001'] ¦ ['a' + 1]
    [['true' == true, '1' == 1, '1.0' == '1', '' == 0, null == 0, '10' > '9', 'a' < 1]]
    boats[order-by: name].id ¦ boats[order-by: size ~DESC].id ¦ boats[order-by: fare].id ¦ boats[order-by: pier ~DES, name].id
    boats[order-by: built].id ¦ boats[limit: 2].id ¦ boats.pier[distinct] ¦ boats[group-by: pier][[@.key, @.items.length]]
    boats[group-by: tags].key ¦ boats.id[first] ¦ boats.id[last] ¦ nothing[first] ¦ boats[count] ¦ boats[@.length]
    boats[sum: fare] ¦ boats[avg: size] ¦ boats[min: built] ¦ boats.size[max] ¦ boats[max: name] ¦ boats[sum: @.id * 2]
    nothing[sum] ¦ nothing[avg] ¦ nothing[count] ¦ boats[sum: name] ¦ grid[sum]
    [reverse(@.name)] ¦ [reverse(@.grid)] ¦ boats[like(@, 'Ann')].id ¦ [count(@.boats.name, 'u')] ¦ [sum(@, 'boats.size')]
    [text(@.open)] ¦ [length(@.boats)] ¦ [keys(@.codes)] ¦ [lookup(@.piers, 'id', '2').pier] ¦ [lookup(@.piers, 'id', [2, 9, 1]).pier]
    boats.pier[as(@, 'seen')][is_in(@, 2, 'seen')][count] ¦ [json('{"a":[1]}').a] ¦ [json('{"a":1,}')] ¦ [url('https://a.test/x/../y')]
    $.name ¦ $.boats[*].id ¦ $..lead ¦ $.boats[-1:].id ¦ $.boats[0,2].id ¦ $['a.b'] ¦ $.grid[*][*] ¦ $.codes.* ¦ $.nothing
    $.boats[?@.size > 45].id ¦ $.boats[?@.fare == 12].id ¦ $.boats[?@.crew].id ¦ $.boats[?!@.tags].id ¦ $.boats[?@.size == null].id
    $.boats[?length(@.name) == 4].id ¦ $.boats[?count(@.tags[*]) > 1].id ¦ $.boats[?match(@.name, '[A-Z].*')].id
    $.boats[?search(@.name, 'u')].id ¦ $.boats[?value(@..lead) == 'Ann'].id ¦ $.boats[?@.pier == $.piers[1].id].id
    /name ¦ /boats/0/tags/1 ¦ /codes/404 ¦ /a.b ¦ /boats/9 ¦ /closed`,
  'feed.xml': entries`
    item.id ¦ feed.dc:date ¦ *:date ¦ item[0].title ¦ item.title.#text ¦ item[0].title.* ¦ item.tag ¦ item.tag[0] ¦ item[1].tag[*]
    ..name ¦ ..#text ¦ item[1].* ¦ item[0].author..* ¦ item.link ¦ item.author.#text ¦ item.p.#text ¦ item.link.#text
    item[@.enclosure != ''].id ¦ item[@.enclosure == ''].id ¦ item[@.enclosure === ''].id ¦ item[@.enclosure !== ''].id
    item['' == @.link].id ¦ item[@.link != ''].id ¦ item[@.d == ''].id ¦ item[@.d != ''].id ¦ item[@.author != ''].id
    item[text(@.enclosure) == ''].id ¦ item[?@.enclosure].id ¦ item[@.enclosure == null].id ¦ item.enclosure[@ != '']
    item[@.author['#text'] ?? @.author.name] ¦ item[@.link['#text'] ?? @.link.href] ¦ item[[@.author['#text'] || @.author.name]]
    item[[@.link['#text'] || @.link.href]] ¦ item[@.author['#text']] ¦ item[?@.author['#text']].id
    item[sum: p] ¦ item[avg: p] ¦ item[max: p] ¦ item[min: p] ¦ item.p[sum] ¦ [sum(@, 'item.p')] ¦ item[sum: @.p * 2] ¦ item[sum: p.max]
    item[@.p > 6].id ¦ item[@.p == 19].id ¦ item[@.p + 1] ¦ item[number(@.p)] ¦ item[order-by: p].id ¦ item[order-by: author].id
    item[@.title == 'Rope'].id ¦ item[@.title == 'Net fine mesh'].id ¦ item[@.author == 'Di'].id ¦ item[@.tag == 'y'].id
    item[@.title.toUpperCase()] ¦ item[@.author.includes('Ann')].id ¦ item[@.tag.length] ¦ item[@.tag.join('+')] ¦ item[@.tag[0]]
    item[@.tag.map(t => t + '!')] ¦ item[text(@.author)] ¦ item[like(@, 'Ann')].id ¦ item[keys(@.title)] ¦ item[String(@.p)]
    item[order-by: title ~DESC].id ¦ item[group-by: tag].key ¦ item.tag[distinct] ¦ item[count] ¦ item.title.fine
    [css: item > title][text(@)] ¦ [css: item:has(enclosure[url])].id ¦ [css: dc|date] ¦ item[2].title[html(@)]
    $.item[*].id ¦ $..name ¦ $.item[?@.enclosure == ''].id ¦ $.item[?@.p > 1].id ¦ /item/0/tag/1 ¦ /item/2/title`,
  'shop.html': entries`
    head.title ¦ body.div.class ¦ body.div.h3.a.href ¦ body.div.h3.a.#text ¦ body.ul.li ¦ body.dl.dd ¦ body.table.tbody.tr.td
    ..href ¦ ..p.#text ¦ ..li[text(@)] ¦ ..p[@ == ''].class ¦ ..p[@ != ''].class ¦ ..h3[@ == 'Rope'][count] ¦ body.div[0].*
    ..h3[@['#text'] ?? 'none'] ¦ body.div[@.class.includes('new')].id ¦ body.div[text(@)] ¦ body.div[order-by: h3].class
    [css: .card h3].#text ¦ [css: #c1 a][first].href ¦ [css: li:nth-child(2) > b] ¦ [css: li:not(.x)] ¦ [css: a[href^='/']].href
    ..dt[css: + dd].#text ¦ [css: li:contains('b c') ~ li][text(@)] ¦ [css: .price][number(@)] ¦ ..a.href[url(@)] ¦ [css: p:empty].class
    [css: dd][first][html(@)] ¦ ..table[table] ¦ ..table[table][sum: Stock] ¦ [css: script][json(@)] ¦ $..a.href ¦ /body/ul/li/0`,
  'plan.yaml': entries`
    jobs ¦ base.on ¦ none ¦ jobs.tries ¦ jobs[sum: tries] ¦ jobs[@.day > '2026'].name ¦ ..tries ¦ jobs.run.two
    $.jobs[?@.tries > 2].name ¦ /jobs/0/on`,
  'sales.csv': entries`
    item ¦ [0] ¦ [count] ¦ [sum: sum] ¦ [avg: sum] ¦ [min: sum] ¦ [@.sum > 5].item ¦ [@.sum == ''].item ¦ [@.zip == 7].item
    [@.zip == '7'].item ¦ [order-by: sum ~DESC].item ¦ [order-by: zip].zip ¦ day[distinct] ¦ [group-by: day][sum(@, 'items.sum')]
    [@.sum * 2] ¦ [@.zip + @.zip] ¦ $[?@.day == 'Fri'].item ¦ /1/item`,
  'log.ndjson': entries`level ¦ [@.at > 1].level ¦ [last] ¦ $[*].at ¦ /0`,
  'tide.txt': entries`. ¦ water ¦ Sunday ¦ wat ¦ Low water ¦ [length(@)] ¦ [count(@, 'water')] ¦ [@.split('\n')]`,
};

const NUMBERS = entries`
  12 ¦ -3.5 ¦ +4 ¦ .5 ¦ 1e3 ¦ 007 ¦ 1,234.50 ¦ 1,50 ¦ 1 234 ¦ 1'234.5 ¦ 1,23,456 ¦ £8 ¦ $-5 ¦ -$5 ¦ −7 ¦ € 9.50 ¦ 9.50 EUR ¦ 12 kg
  Page 3 ¦ 45% ¦ 1.2k ¦ A-1 ¦ Free[1] ¦ 3 of 4 ¦ 1-2 ¦ n/a ¦ (400.00) ¦ ($5) ¦ (42) ¦ (1,200) ¦ (12.50%) ¦ Rating (4.50) ¦ 50.00-
  12.00 €- ¦ 12.- ¦ -kr 60 ¦ -Fr. 60 ¦ #DIV/0! ¦ Err:502 ¦ 12.50 DR ¦ 12.50 CR ¦ 5 lakh ¦ 2 million ¦ 3万 ¦ 0x10 ¦ 9007199254740993`;
const COMMA_NUMBERS = entries`1.234,50 € ¦ 1,5 ¦ 1.50 ¦ -0,25 ¦ 1 234,5 ¦ (4,00) ¦ 12,-`;
const DATES = entries`
  2026-03-05 ¦ 2026-03-05T14:30 ¦ 2026-03-05T14:30:15.250+02:00 ¦ 2026-03-05 14:30:00Z ¦ 2026-03 ¦ 2026 ¦ 20260305 ¦ 2026-02-30
  Thu, 05 Mar 2026 08:00:00 GMT ¦ 5 Mar 2026 08:00 CEST ¦ 5 Mar 26 08:00 -0500 ¦ 5 March 2026 ¦ 5 Mar 2026 08:00 IST ¦ 03/04/2026
  2026/03/05 ¦ 25.03.2026 ¦ 03/25/2026 ¦ March 5, 2026 ¦ Mar 5, 2026 02:30 PM ¦ 2026-03-05 12:05 AM ¦ 05-Mar-2026 ¦ 1772668800 ¦ soon`;

const reading = (path: string, samples: string[]) =>
  samples.map((text): Call => [path.replace('@', text), () => core.query(text, `[${path}]`)]);

export const PATH_CALLS: Call[] = [
  ...Object.entries(PATHS).flatMap(([file, paths]) =>
    paths.map((path): Call => [
      `${file} ${path}`,
      async () => core.query(await open(file), path, { vars: { id: 2 } }),
    ]),
  ),
  ...reading('number(@)', NUMBERS),
  ...reading("number(@, ',')", COMMA_NUMBERS),
  ...reading('date(@)', DATES),
  ...entries`boats.tags ¦ boats[-1].id ¦ ..lead ¦ boats[count] ¦ $.grid[0][*] ¦ /codes/200`.map(
    (path): Call => [`find ${path}`, () => core.find(PORT, path)],
  ),
  ...named('core', {
    limit: () => core.query(PORT, 'boats.id', { limit: 2 }),
    syntax: () => core.query({ '/a': 1 }, '/a', { syntax: 'wizard' }),
    functions: () =>
      core.compile('boats[twice(@.id)]', { functions: { twice: (n) => n * 2 } }).query(PORT),
    toPath: () => core.toPath(['a', 1, 'b.c', '2', '']),
    toPointer: () => core.toPointer(['a/b', 1, '~']),
    toJsonPath: () => core.toJsonPath(["it's", 1]),
    toLocation: () => ['/a/1', "a[1]['b.c']", '$.a[0]'].map((path) => core.toLocation(path)),
  }),
];
