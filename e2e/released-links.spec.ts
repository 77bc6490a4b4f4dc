import { expect, test } from './fixtures';

/** The examples of 1.0, as its share links hold them. */
const RELEASED = [
  {
    title: 'Three formats',
    query: {
      in: 'samples/library/catalog.xml',
      path: 'shelf.href',
      join: {
        'shelf.href': {
          in: '',
          path: '..a.href',
          join: { '..a.href': { in: '', path: ['title', 'author', 'year'] } },
        },
      },
    },
  },
  {
    title: 'Build your own',
    query: { in: 'samples/library/catalog.xml', path: '' },
  },
  {
    title: 'XML catalogue',
    query: {
      in: 'samples/shop/catalog.xml',
      path: 'department.href',
      join: {
        'department.href': {
          in: '',
          path: 'aisle[*].href',
          join: {
            'aisle.href': { in: '', path: "product[@.stocked == 'yes'][order-by: price].title" },
          },
        },
      },
    },
  },
  {
    title: 'Feeds from OPML',
    query: {
      in: 'samples/feeds/subscriptions.opml',
      path: '..xmlUrl',
      join: { '..xmlUrl': { in: '', path: 'channel.item[*].title' } },
    },
  },
  {
    title: 'Sitemap to pages',
    query: {
      in: 'samples/site/sitemap.xml',
      path: 'url.loc',
      join: {
        'url.loc': {
          in: '',
          path: { title: 'head.title', about: "head.meta[@.name == 'description'][0].content" },
        },
      },
    },
  },
  {
    title: 'Paged API, id join',
    query: {
      in: 'samples/api/sailings-1.json',
      path: 'results',
      next: 'next',
      join: { results: { link: 'portId', in: 'ports/{}.json', path: 'name', into: 'port' } },
    },
  },
  {
    title: 'YAML $ref',
    query: {
      in: 'samples/openapi/api.yaml',
      path: '..$ref',
      join: { '..$ref': { in: '', path: 'required' } },
    },
  },
  {
    title: 'CSV totals',
    query: {
      in: 'samples/market.csv',
      path: "[group-by: goods][{ goods: @.key, total: sum(@.items, 'takings') }]",
    },
  },
  {
    title: 'Phrase search',
    query: { in: 'samples/logbook.txt', path: 'fog' },
  },
  {
    title: 'deepXml',
    query: {
      in: 'samples/feeds/harbour.rss',
      deepXml: true,
      path: 'channel.item.description..a.href',
    },
  },
  {
    title: 'Broken link',
    query: {
      in: 'samples/library/reading-list.json',
      path: 'books',
      onError: 'skip',
      join: { books: { in: '', path: 'title' } },
    },
  },
];

const book = (title) => expect.objectContaining({ title });
const EXPECTED = {
  'Three formats': [
    [
      { title: 'Treasure Island', author: 'Robert Louis Stevenson', year: 1883 },
      book('Moby-Dick'),
      book('The Call of the Wild'),
    ],
    ['Frankenstein', 'The Time Machine', 'Flatland'].map(book),
    ['Emma', 'Middlemarch'].map(book),
  ],
  'Build your own': expect.objectContaining({ name: 'Harbour Street Library' }),
  'XML catalogue': [[['Cox'], ['Conference']], [['Baguette', 'Rye loaf']]],
  'Feeds from OPML': [
    ['Ferry times change in spring', 'North pier reopens'],
    ['The tulips are up'],
  ],
  'Sitemap to pages': [
    { title: 'Harbour Town', about: 'A small port with a long pier.' },
    book('Plan your visit'),
    book('What is on'),
  ],
  'Paged API, id join': ['North Pier', 'Gull Island', 'North Pier', 'Old Lighthouse'].map(
    (port, i) => expect.objectContaining({ id: 101 + i, port }),
  ),
  'YAML $ref': [
    ['id', 'departs'],
    ['id', 'name'],
  ],
  'CSV totals': [
    { goods: 'Fish', total: 1030 },
    { goods: 'Flowers', total: 325.5 },
    { goods: 'Cheese', total: 280 },
  ],
  'Phrase search': ['We left the quay at dawn in thick fog.', 'By noon the fog had lifted!'],
  deepXml: ['../site/visit.html', '../site/events.html'],
  'Broken link': ['Emma', null, 'Flatland'],
};

test('the share links of 1.0 open, and give what they gave', async ({ explorer }) => {
  for (const { title, query } of RELEASED) {
    await explorer.open(query);
    await explorer.expectValue(EXPECTED[title]);
    expect(explorer.shared()).toEqual(query);
  }
  await expect(explorer.result).toContainText('1 skipped link');
});
