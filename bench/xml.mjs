import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { recordsAsXml } from './data.mjs';
import { judge, race, report } from './measure.mjs';

/** Each parser, and how to read the users' names from its tree. */
const PARSERS = {
  async 'wizard-query'() {
    const { parse } = await import('wizard-query/core');
    return { read: parse, names: ({ data }) => data.user.map(({ name }) => name) };
  },
  async txml() {
    const { parse } = await import('txml');
    const names = (nodes) =>
      nodes
        .find(({ tagName }) => tagName === 'users')
        .children.map((user) => user.children[0].children[0].replace('&amp;', '&'));
    return { read: (xml) => parse(xml), names };
  },
  async 'fast-xml-parser'() {
    const { XMLParser } = await import('fast-xml-parser');
    const parser = new XMLParser({
      ignoreAttributes: false,
      parseTagValue: false,
      processEntities: { enabled: true, maxTotalExpansions: Infinity },
    });
    return {
      read: (xml) => parser.parse(xml),
      names: ({ users }) => users.user.map(({ name }) => name),
    };
  },
  async xmldom() {
    const { DOMParser } = await import('@xmldom/xmldom');
    const names = (document) =>
      Array.from(document.getElementsByTagName('name'), ({ textContent }) => textContent);
    return { read: (xml) => new DOMParser().parseFromString(xml, 'text/xml'), names };
  },
};

const [alone, file] = process.argv.slice(2);
if (alone) {
  await (await PARSERS[alone]()).read(readFileSync(file, 'utf8'));
  console.log(
    /VmHWM:\s*(\d+)/.exec(
      process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '',
    )?.[1] ?? process.resourceUsage().maxRSS,
  );
} else {
  const xml = recordsAsXml(40_000);
  const parsers = Object.fromEntries(
    await Promise.all(Object.entries(PARSERS).map(async ([name, load]) => [name, await load()])),
  );
  const other = '<feed xmlns:m="urn:m"><m:e a="1">x <b>y</b></m:e><c><![CDATA[z]]></c><d/></feed>';
  for (let round = 0; round < 200; round++)
    for (const { read } of Object.values(parsers)) await read(other.replaceAll('d/', `d${round}/`));

  const contenders = Object.fromEntries(
    Object.entries(parsers).map(([name, { read }]) => [name, () => read(xml)]),
  );
  const times = await race(contenders, {
    rounds: 5,
    collect: true,
    comparable: (tree, name) => parsers[name].names(tree),
  });
  report(`${(xml.length / 1e6).toFixed(1)} MB of XML to a tree`, times);
  judge('times as fast as txml', times.txml / times['wizard-query'], { atLeast: 2.5 });

  const { parse, query } = await import('wizard-query/core');
  const namesIn = (nodes, found) => {
    for (const { tagName, children = [] } of nodes) {
      if (tagName === 'name') found.push(children[0].replace('&amp;', '&'));
      else namesIn(children, found);
    }
    return found;
  };
  const descents = await race(
    {
      'wizard-query': async () => query(await parse(xml), '..name'),
      txml: () => namesIn(parsers.txml.read(xml), []),
    },
    { rounds: 5, collect: true },
  );
  report('The same, and then `..name` in document order', descents);
  judge('times as fast as txml and a walk', descents.txml / descents['wizard-query'], {
    atLeast: 1,
  });

  const saved = `${tmpdir()}/wizard-query-bench-${process.pid}.xml`;
  writeFileSync(saved, xml);
  const peakOf = (name) =>
    Number(execFileSync(process.execPath, [process.argv[1], name, saved])) / 1024;
  const peaks = Object.fromEntries(Object.keys(PARSERS).map((name) => [name, peakOf(name)]));
  rmSync(saved);
  report('Peak memory of a process that reads it once', peaks, 'MB');
  judge(
    'share of the smaller of txml and fast-xml-parser',
    peaks['wizard-query'] / Math.min(peaks.txml, peaks['fast-xml-parser']),
    { atMost: 1 },
  );
}
