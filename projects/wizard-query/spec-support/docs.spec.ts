import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { parse, query, run } from 'wizard-query/core';
import { useServers } from './helpers';

// Runs the examples in the docs. CONTRIBUTING.md describes how they are marked.

const root = join(__dirname, '../../..');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'projects/wizard-query/README.md',
  ...readdirSync(`${root}/docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const serve = useServers();
const literal = (code) => new Function(`return (${code})`)();

/** Runs TypeScript, and checks each statement that a `// =>` comment follows. */
function runCode(code) {
  const source = ts.createSourceFile('example.ts', code, ts.ScriptTarget.ES2022);
  const checked = source.statements.map((statement) => {
    const expected = /^\s*\/\/ => (.*)/.exec(code.slice(statement.end))?.[1];
    return expected
      ? `expect(${statement.getText(source).replace(/;$/, '')}).toEqual(${expected});`
      : statement.getText(source);
  });
  const { outputText } = ts.transpileModule(checked.join('\n'), {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  return new Function('require', 'exports', 'expect', `return (async () => { ${outputText} })()`)(
    require,
    {},
    expect,
  );
}

function examplesOf(page) {
  const files = { '/feed.zip': readFileSync(`${__dirname}/files/feed.zip`) };
  const examples = [];
  let lastFile;
  let lastQuery;
  const blocks = readFileSync(`${root}/${page}`, 'utf8').matchAll(
    /^```(\w+) ?(.*)\n([^]*?)^```|^\| Path +\| Result.*\n.*\n((?:\|.*\n)+)/gm,
  );
  for (const [, language, mark = '', code, table] of blocks) {
    const [url, asked] = [lastFile, lastQuery];
    if (mark.startsWith('/')) files[(lastFile = mark)] = code;
    if (mark === 'query') lastQuery = code;
    if (mark === 'result') {
      examples.push([
        asked.replace(/\s+/g, ' '),
        async () =>
          expect(
            (await run(literal(asked), { baseUrl: (await serve(files)).origin })).value,
          ).toEqual(JSON.parse(code)),
      ]);
    }
    if (language === 'ts' && code.includes('// =>'))
      examples.push([code.match(/.*\n?.*\/\/ =>/)[0].replace(/\s+/g, ' '), () => runCode(code)]);
    for (const row of table?.trim().split('\n') ?? []) {
      const [path, result] = Array.from(row.matchAll(/`([^`]*)`/g), ([, text]) =>
        text.replaceAll('\\|', '|'),
      );
      examples.push([
        path,
        async () => expect(query(await parse(files[url], { url }), path)).toEqual(literal(result)),
      ]);
    }
  }
  return examples.map(([title, check]) => [`${page}: ${title}`, check]);
}

const examples = pages.flatMap(examplesOf);

it.each(examples)('%s', (_, check) => check());

it('finds the examples', () => {
  expect(examples.length).toBeGreaterThan(50);
});

it.each(pages)('%s has no dead link', (page) => {
  const links = Array.from(
    readFileSync(`${root}/${page}`, 'utf8')
      .replace(/```[^]*?```|`.*?`/g, '')
      .matchAll(/\]\(([^)#]+)/g),
    ([, link]) => link,
  );
  expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
});
