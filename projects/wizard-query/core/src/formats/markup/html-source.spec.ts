import { parse, query } from 'wizard-query/core';

const select = async (html: string, path: string) =>
  query(await parse(html, { url: 'a.html' }), path);

it.each([
  '<div><td><h2>One</h2></td></div>',
  '<div><tr><td><h2>One</h2><td>Two</tr></div>',
  '<ul><li><th>One</th><li>Two</ul>',
  '<div><div></div><tbody><tr><td>One</div>',
  '<div></span><caption>One</caption><col></div>',
  '<my-card><p>One</p><td>Two',
])('drops the table tags inside an element, as a page does: %s', async (html) => {
  expect(await select(html, 'body')).toEqual(await select(`<body>${html}`, 'body'));
});

it.each([
  ['<h2>Rows</h2><br><tr><td>1<td>2', ['1 2']],
  ['<ul><li>a<li>b</ul><p>c<p>d</p><tr><td>1</td></tr>', ['1']],
  ['<div><td>x</td></div><tr><td>1</td></tr>', ['1']],
  ['<tr><td>1</td></tr><div><td>x</td></div><tr><td>2</td></tr>', ['1', '2']],
  ['<tr><form><td>1</td><input><td>2</td></form></tr>', ['1 2']],
  ['<tbody><form><tr><td><div>1</div></td></tr></form></tbody>', ['1']],
])('keeps the rows at the top of %s', async (html, rows) => {
  expect(await select(html, '[css: tr][text(@)]')).toEqual(rows);
});
