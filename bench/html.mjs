import { existsSync, readFileSync, readdirSync } from 'node:fs';
import * as cheerio from 'cheerio';
import { selectAll } from 'css-select';
import { DomUtils, parseDocument } from 'htmlparser2';
import { parse, query } from 'wizard-query/core';
import { judge, race, report } from './measure.mjs';

const FOLDER = process.env.REAL_PAGES ?? '/usr/share/doc/python3.11/html';
const [LINKS, HEADINGS] = ['div a[href]', 'h1, h2'];

const CONTENDERS = {
  async 'wizard-query'(html) {
    const page = await parse(html, { format: 'html' });
    return [query(page, `[css: ${LINKS}].href`), query(page, `[css: ${HEADINGS}].#text`)];
  },
  cheerio(html) {
    const $ = cheerio.load(html);
    const [links, headings] = [LINKS, HEADINGS].map((selector) => $(selector).toArray());
    return [links.map(({ attribs }) => attribs.href), headings.map((heading) => $(heading).text())];
  },
  htmlparser2(html) {
    const page = parseDocument(html);
    const [links, headings] = [LINKS, HEADINGS].map((selector) => selectAll(selector, page));
    return [links.map(({ attribs }) => attribs.href), headings.map(DomUtils.textContent)];
  },
};

if (existsSync(FOLDER)) {
  const names = readdirSync(FOLDER, { recursive: true })
    .filter((name) => name.endsWith('.html'))
    .sort();
  const pages = names
    .filter((_, i) => i % Math.ceil(names.length / 60) === 0)
    .map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'));
  const onEveryPage = (work) => async () => {
    const results = [];
    for (const html of pages) results.push(await work(html));
    return results;
  };
  const times = await race(
    Object.fromEntries(Object.entries(CONTENDERS).map(([name, work]) => [name, onEveryPage(work)])),
    {
      rounds: 15,
      comparable: (results) =>
        results.map(([links, texts]) => [links, texts.map((text) => text.replace(/\s+/g, ''))]),
    },
  );
  report(
    `Parse and select: ${pages.length} pages, ${(pages.join('').length / 1e6).toFixed(1)} MB of HTML`,
    times,
  );
  judge('times as fast as cheerio', times.cheerio / times['wizard-query'], { atLeast: 2 });
  judge("times htmlparser2's time", times['wizard-query'] / times.htmlparser2, { atMost: 1 });
} else {
  console.log(
    "\nHTML: skipped. Install Debian's python3.11-doc, or set REAL_PAGES to a folder of pages.",
  );
}
