import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { send } from '../projects/wizard-query/spec-support/test-server';
import { expect, test } from './fixtures';

// Chromium is the oracle: which elements match, in what order, and their text.

const seed = Number(process.env['SEED'] ?? 1);
const core = () =>
  import(pathToFileURL(`${__dirname}/../dist/wizard-query/fesm2022/wizard-query-core.mjs`).href);

function selectorsFrom(simple: string[], count: number): string[] {
  const formula = fc.constantFrom('1', '2', 'odd', 'even', '3n+1', '-n + 2', 'n+3');
  const { complex } = fc.letrec((tie) => ({
    plain: fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom(...simple) },
      fc.constantFrom(
        ':first-child',
        ':last-child',
        ':only-child',
        ':first-of-type',
        ':last-of-type',
        ':only-of-type',
        ':empty',
        ':root',
        ':any-link',
        '*',
      ),
      fc
        .tuple(fc.constantFrom('child', 'last-child', 'of-type', 'last-of-type'), formula)
        .map(([kind, n]) => `:nth-${kind}(${n})`),
      fc.tuple(formula, fc.constantFrom(...simple)).map(([n, of]) => `:nth-child(${n} of ${of})`),
    ),
    flat: fc
      .tuple(
        tie('plain'),
        fc.constantFrom(' ', ' > ', ' + ', ' ~ ', ', '),
        tie('plain'),
        fc.boolean(),
      )
      .map(([a, joint, b, isShort]) => (isShort ? a : a + joint + b)),
    compound: fc
      .tuple(
        tie('plain'),
        fc.constantFrom('', '', '', ':not(', ':is(', ':has(', ':has(> ', ':has(+ ', ':has(~ '),
        tie('flat'),
      )
      .map(([first, opening, inner]) => (opening ? `${first}${opening}${inner})` : first)),
    complex: fc
      .array(fc.tuple(fc.constantFrom(' ', ' ', '>', ' + ', ' ~ ', ', '), tie('compound')), {
        minLength: 1,
        maxLength: 3,
      })
      .map((parts) => parts.flat().slice(1).join('')),
  }));
  return fc.sample(complex, { seed, numRuns: count }) as string[];
}

/** Opens a page with nothing running or loading, and gives how many selectors and matches agreed. */
async function compareWithChromium(
  page,
  server,
  html: string,
  count: number,
  wordsAsShown = false,
) {
  server.routes['/page'] = send(html, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; sandbox allow-scripts",
  });
  await page.goto(`${server.origin}/page`);
  const simple = await page.evaluate(() => {
    const all = [...document.querySelectorAll('*')];
    return all
      .filter((_, i) => i % Math.ceil(all.length / 60) === 0)
      .flatMap((element) => [
        CSS.escape(element.localName),
        ...[...element.classList].map((name) => `.${CSS.escape(name)}`),
        ...[...element.attributes]
          .filter(({ name }) => /^[a-z-]+$/.test(name))
          .slice(0, 1)
          .flatMap(({ name, value }, _, __, part = value.slice(0, 3).replace(/[^\w ]/g, 'x')) => [
            `[${name}]`,
            `[${name}${['', '^', '*', '~', '|', '$'][value.length % 6]}="${part}"]`,
            `[${name}^="${part.toUpperCase()}"${value.length % 2 ? ' i' : ''}]`,
          ]),
      ]);
  });
  const selectors = selectorsFrom(simple, count);
  const expected = await page.evaluate((list) => {
    const all = [...document.querySelectorAll('*')];
    const numbers = new Map(all.map((element, i) => [element, i]));
    const isHidden = (node) => /^(?:script|style|template|noscript)$/.test(node.localName);
    const textOf = (node) =>
      node.nodeType === 3
        ? node.data
        : [...(node.content?.childNodes ?? node.childNodes)]
            .filter((child) => !isHidden(child))
            .map(textOf)
            .join('');
    return {
      letters: all.map((element) => textOf(element).replace(/\s+/g, '')),
      words: document.body?.innerText.replace(/\s+/g, ' ').trim(),
      inner: document.body?.innerHTML,
      matches: list.map((selector) =>
        [...document.querySelectorAll(selector)].map((element) => numbers.get(element)),
      ),
    };
  }, selectors);

  const { find, parse, query } = await core();
  const parsed = await parse(html, { format: 'html' });
  const locations = (selector) =>
    find(parsed, `[css: ${selector}]`).map(({ location }) => location.join('/'));
  const numbers = new Map(locations('*').map((location, i) => [location, i]));
  expect(query(parsed, '[css: *].#text').map((text) => text.replace(/\s+/g, ''))).toEqual(
    expected.letters,
  );
  selectors.forEach((selector, i) =>
    expect(
      locations(selector)
        .map((at) => numbers.get(at))
        .join(),
      selector,
    ).toBe(expected.matches[i].join()),
  );
  if (wordsAsShown)
    expect([query(parsed, 'body[text(@)]'), query(parsed, 'body[html(@)]')]).toEqual([
      expected.words,
      expected.inner,
    ]);
  return expected.matches.flat().length;
}

test('generated pages', async ({ context, serve }) => {
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('div', 'p', 'span', 'a', 'b', 'ul', 'li', 'x-card', 'h2', 'br', 'template'),
        fc.constantFrom(
          '',
          '',
          ' class="a B"',
          ' class=b id=p',
          ' href="/x y"',
          ' lang="EN-gb"',
          ' title=abc',
        ),
        fc.array(
          fc.oneof(
            { maxDepth: 4 },
            fc.constantFrom('one', ' two ', '\n', '&lt;', '<!--c-->'),
            tie('element'),
            tie('element'),
          ),
          { maxLength: 4 },
        ),
        fc.nat(9),
      )
      .map(
        ([tag, attributes, content, luck]) =>
          `<${tag}${attributes}>${content.join('')}${luck > 0 ? `</${tag}>` : ''}`,
      ),
  }));
  const [page, server] = [await context.newPage(), await serve()];
  let matches = 0;
  for (const [i, body] of fc
    .sample(fc.array(element, { minLength: 3, maxLength: 6 }), { seed, numRuns: 40 })
    .entries())
    matches += await compareWithChromium(
      page,
      server,
      `${i % 4 ? '<!doctype html>' : ''}<body>${body.join('')}`,
      60,
      true,
    );
  expect(matches).toBeGreaterThan(2000);
});

const folder = process.env['REAL_PAGES'] ?? `${process.env['REAL_FILES']}/pages`;

test('real pages', async ({ context, serve }) => {
  test.skip(!existsSync(folder), 'Set REAL_PAGES to a folder of HTML files.');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.html'),
  );
  test.setTimeout(60_000 + names.length * 5000);
  const [page, server] = [await context.newPage(), await serve()];
  await page.route(
    (url) => url.origin !== server.origin,
    (route) => route.abort(),
  );
  // A browser takes the template of a shadow root out of the document.
  const read = (name) =>
    readFileSync(`${folder}/${name}`, 'utf8').replaceAll('shadowrootmode', 'data-mode');
  let matches = 0;
  for (const name of names)
    matches += await test.step(name, () => compareWithChromium(page, server, read(name), 40));
  console.log(`${names.length} pages, ${names.length * 40} selectors, ${matches} matches`);
  expect(matches).toBeGreaterThan(0);
});
