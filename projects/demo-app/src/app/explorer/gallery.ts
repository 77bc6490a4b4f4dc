import type { Query } from 'wizard-query';

export interface Example {
  readonly title: string;
  readonly about: string;
  readonly query: Query;
}

export const GALLERY: readonly Example[] = [
  {
    title: 'Three formats',
    about:
      'An XML catalogue links to HTML shelves, which link to JSON books. Click a value in the result to see where it came from.',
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
    about:
      'Click a blue link to open it in place, then a link inside that, then a title. The query writes itself.',
    query: { in: 'samples/library/catalog.xml', path: '' },
  },
  {
    title: 'XML catalogue',
    about:
      'Departments, aisles and products, each in its own XML file. One product or many, the path is the same.',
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
    about:
      'The headlines of every feed in a subscription list. The list has a bare “&”, as many do: it is repaired, with a warning.',
    query: {
      in: 'samples/feeds/subscriptions.opml',
      path: '..xmlUrl',
      join: { '..xmlUrl': { in: '', path: 'channel.item[*].title' } },
    },
  },
  {
    title: 'Sitemap to pages',
    about: 'The title and description of each page in a sitemap.',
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
    about:
      'All pages of an API as one list, with each record’s port looked up by its id. Each port is fetched once.',
    query: {
      in: 'samples/api/sailings-1.json',
      path: 'results',
      next: 'next',
      join: { results: { link: 'portId', in: 'ports/{}.json', path: 'name', into: 'port' } },
    },
  },
  {
    title: 'YAML $ref',
    about: 'Each $ref of an API description, followed to the schema that its fragment points at.',
    query: {
      in: 'samples/openapi/api.yaml',
      path: '..$ref',
      join: { '..$ref': { in: '', path: 'required' } },
    },
  },
  {
    title: 'CSV totals',
    about: 'A spreadsheet export with semicolons, grouped and summed. Try the Table tab.',
    query: {
      in: 'samples/market.csv',
      path: "[group-by: goods][{ goods: @.key, total: sum(@.items, 'takings') }]",
    },
  },
  {
    title: 'Phrase search',
    about:
      'On text, a step finds the sentences with that word or phrase. “foghorn” is another word.',
    query: { in: 'samples/logbook.txt', path: 'fog' },
  },
  {
    title: 'deepXml',
    about:
      'The HTML inside a feed’s CDATA becomes part of the tree, so a path can reach its links.',
    query: {
      in: 'samples/feeds/harbour.rss',
      deepXml: true,
      path: 'channel.item.description..a.href',
    },
  },
  {
    title: 'Broken link',
    about:
      'One of three links is dead. With onError: skip it gives null in its place, and is reported.',
    query: {
      in: 'samples/library/reading-list.json',
      path: 'books',
      onError: 'skip',
      join: { books: { in: '', path: 'title' } },
    },
  },
];
