import * as core from 'wizard-query/core';

export const PORT = {
  name: 'Quay',
  open: true,
  closed: null,
  'a.b': 0,
  grid: [[1, 2], [3], []],
  codes: { 200: 'ok', 404: 'gone' },
  note: 'Boats leave early. The tide turns at noon! Bring a coat.',
  piers: [
    { id: 1, pier: 'North' },
    { id: 2, pier: 'South' },
  ],
  boats: [
    {
      id: 1,
      name: 'Tern',
      size: 40,
      fare: '9.50',
      pier: 1,
      built: '1998-04-01',
      tags: ['day', 'car'],
    },
    { id: 2, name: 'auk', size: 55, fare: '12', pier: 2, built: '2011-09-30', tags: [] },
    { id: 3, name: 'Skua', size: null, fare: '', pier: 1, crew: { lead: 'Ann' } },
  ],
};

export const DOCUMENTS: Record<string, string> = {
  'port.json': JSON.stringify(PORT),
  'feed.xml': `<feed xmlns:dc="urn:dc"><dc:date>2026</dc:date>
    <item id="a"><title lang="en">Rope</title><enclosure url="a.mp3"/><author><name>Ann</name><mail>a@x.test</mail></author><link href="one"/><p>5</p><tag>x</tag><tag>y</tag><d lang="en"/></item>
    <item id="b"><title>Oar</title><enclosure/><author>Bob</author><link>two</link><p><min>1</min><max>9</max></p><tag>y</tag><d>t</d></item>
    <item id="c"><title>Net <b>fine</b> mesh</title><enclosure><file/></enclosure><author role="x">Cy</author><p unit="m">7</p><d xml:lang="de"/></item>
    <item id="d"><title><![CDATA[A & B]]></title><author><name>Di</name></author><p><net>3</net></p></item></feed>`,
  'shop.html': `<!doctype html><title>Shop</title><base href="https://shop.test/a/">
    <div class="card new" id="c1"><h3><a href="rope">Rope</a></h3><p class="price">£1,020.50</p></div>
    <div class="card"><h3><a href="/oar">Oar <i>long</i></a></h3><p class="price">£8</p><p class="gap"></p></div>
    <ul><li>a<li class="x">b <b>c</b><li>d<br>e</ul><dl><dt>Port<dd>North <x-tag>Pier</x-tag></dl>
    <table><tr><th>Size<th>Stock<tr><td>S<td rowspan="2">4<tr><td>M</table>
    <script type="application/ld+json">{"sku":7}</script>`,
  'plan.yaml': `base: &base { tries: 2, on: yes }\njobs:\n  - { <<: *base, name: build, day: 2026-01-02 }\n  - name: test\n    tries: 5\n    run: |\n      one\n      two\nnone: ~\n`,
  'sales.csv': 'day,item,sum,zip\nFri,Tea,4.20,007\nSat,"Jam, red",61,7\nFri,Egg,,010\n',
  'log.ndjson': '{"at":1,"level":"info"}\n\n{"at":2,"level":"warn"}\n',
  'tide.txt': 'High water is at six. Low water follows.\n\nNo boats on Sunday',
};

export const open = (name: string) => core.parse(DOCUMENTS[name], { url: name });
