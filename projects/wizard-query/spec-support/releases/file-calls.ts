import * as core from 'wizard-query/core';
import { entries, type Call } from './call';

/** By file name; `get` has no extension, so its content decides. `\n`, `\r` and `\t` are escapes. */
const FILES: Record<string, string[]> = {
  'a.csv': entries`
    a,b\n1,2 ¦ a;b\r\n1,5;2\r\n ¦ a\tb\r1\t2 ¦ a|b\n1|2 ¦ sep=;\na;b\n1;2 ¦ a, b\n1, 2 ¦ a,b\n"x\n""y""",5" disk ¦ a,b\n ¦ a,b\n"1,2
    a,a,\n1,2,3 ¦ a,b,c\n1 ¦ a,b\n1,2,3 ¦ ,v\n0,x ¦ a;b;\n1;2; ¦ a,b\n\n1,2\n,\n3,4 ¦ name\nAusten, Jane\nEliot, George ¦ Sum\n1,50\n2,10
    Sales\na,b\n1,2 ¦ Sales, by day\nday,n,m\nMon,1,2 ¦ Account,1\nUnit,EUR\n\nDay,Sum\n2026-01-02,1.50 ¦ # note\n# more\nyear,n\n1959,3
    name, age\nAnn,unknown\nBob,3\nCy,4 ¦ name, age\nAnn,on leave\nBob,3 ¦ Name,Score\n\nAnn,absent\nBob,3 ¦ plan,price\nBasic,Free\nPro,10
    #,Name,Note\n1,Ann\n2,Bob,late ¦ # of visitors\n12\n15 ¦ # id,name\n1,Tea ¦ #Name,City\n\nAnn,Oslo ¦ % done,name\n10,Tea ¦ hue,name\n#f00,red
    Account,2023,2022\nSales,1900,2050\nCosts,1820,1999 ¦ Land,2023,2024\nPeru,5,6 ¦ size,10,25,50\nA,1,2,3 ¦ Land,1/22/20\nPeru,0
    Id,Home,Likes,,\n,Text,Tea,Jam,Egg\n1,x,y,,y ¦ time,heat\ns,C\n1,20\n2,21 ¦ key,en\nhello,Hello ¦ a,b\nx,y\na,b\nz,w
    2026-01-02,Tea,1.50\n2026-01-03,Jam,2.10 ¦ 1,2\n3,4 ¦ 27 Feb 2018,UMC, 7.80,SHOP ¦ Tea,green ¦ {"error":"gone"} ¦ <!doctype html><p>Sign in`,
  'a.tsv': entries`a\tb\n1\t2 ¦ a,b\n1,"x\ty" ¦ a;b\n1;2 ¦ a,b,c\tx\n1,2,3\t4 ¦ a\tb\n"5 inch\t2\nx\t3`,
  'a.xml': entries`
    <r/> ¦ <r> a </r> ¦ <r><a>1</a><a>2</a><b/></r> ¦ <r k="v">t</r> ¦ <r id="1"><id>2</id></r> ¦ <r>a <b>c</b> d</r> ¦ <r><![CDATA[a &amp; b]]></r>
    <r>&lt;&#65;&#x42;</r> ¦ <r>a & b</r> ¦ <r>a&nbsp;b</r> ¦ <r><!-- c --><?p i?>a</r> ¦ <r><x:a>1</x:a></r> ¦ <r xmlns="urn:a"><a/></r>
    <!DOCTYPE r [<!ENTITY e "v">]><r>&e;</r> ¦ <r>a\r\nb</r> ¦ <r><a></r> ¦ <r><a> ¦ <r/><r/> ¦ <r>a</r>cached ¦ <r k=1/> ¦ <r><a>007</a></r>`,
  'a.html': entries`
    <p>a<p>b ¦ <p>a <b>b</b></p> ¦ <p><b>a</b><i>b</i></p> ¦ <div><p>a</p><p>b</p></div> ¦ <p>a<br>b\n c ¦ <pre> a\n  b</pre> ¦ <p>&copy; &amp
    <table><tr><td>1</table> ¦ <tr><td>1</td></tr> ¦ <div><td><h2>One</h2></td></div> ¦ <ul><li><tr><td>1</td></tr></ul> ¦ <input disabled value=1>
    <p>a<script>b</script> ¦ <b><i>a</b>c</i> ¦ <div><x-a>a</x-a><x-a>b</x-a></div> ¦ <select><option>a<option>b</select> ¦ <template><p>a</template>
    <svg><text>a</text></svg> ¦ <P CLASS=x>a ¦ <div/>a ¦ <title>a &lt; b</title>`,
  'a.json': entries`
    {"a":[1,null]} ¦ "a" ¦ {"a":1,"a":2} ¦ [9007199254740993] ¦ [1.0,1e2] ¦ {"a":1,} ¦ // c\n[1] ¦ )]}',\n[1] ¦ {"a":1}\n{"a":2} ¦ {"a": ¦ {a:1} ¦ {"__proto__":1}`,
  'a.yaml': entries`
    a: [1, b] ¦ a: NO\nb: true\nc: ~ ¦ a: 2026-01-02 ¦ a: 1.10\nb: 0x10\nc: 012 ¦ a: 9007199254740993 ¦ a: 1\n---\na: 2 ¦ a: !Ref b ¦ a: >\n  b\n  c
    a: &x [1]\nb: *x ¦ a: [\n  1\n] ¦ a: [1\nb: 2 ¦ a: 1\na: 2 ¦ 1: a ¦ a: .inf`,
  get: entries`
    [1] ¦ 12 ¦ {"a":1}\n{"a":2} ¦ <r><a>1</a></r> ¦ <!doctype html><p>a ¦ a: 1\nb: 2 ¦ ---\n- a ¦ a,b\n1,2\n3,4 ¦ a;b\n1;2 ¦ a\tb\n1\t2
    Hello, world.\nGood night, moon. ¦ [2026-01-02] started ¦ let a;\nlet b; ¦ a < b`,
};

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const unescaped = (text: string) => text.replace(/\\([nrt])/g, (_, letter) => ESCAPES[letter]);

const WITH_OPTIONS: [string, string | Uint8Array, core.ParseOptions][] = [
  ['strict', '<r>a & b</r>', { strict: true }],
  ['arrays', '<r><a>1</a></r>', { arrays: ['a'] }],
  ['deepXml', '<r><a>&lt;b>1&lt;/b></a></r>', { deepXml: true }],
  ['markupIn', '{"h":"<p>a<p>b"}', { markupIn: ['h'] }],
  ['format', '[1]', { format: 'text' }],
  ['content type', 'a: 1', { contentType: 'application/yaml' }],
  ['served as HTML', '<tr><td>a</td></tr>', { contentType: 'text/html' }],
  ['csv names', 'x\nTea,green', { format: 'csv', csv: { skip: 1, header: ['a', 'b'] } }],
  ['csv delimiter', 'a:b', { format: 'csv', csv: { delimiter: ':', header: false } }],
  ['yaml numbers', 'a: 1.10', { format: 'yaml', yaml: { numbers: 'text' } }],
  ['depth', '<a><b><c><d/></c></b></a>', { limits: { depth: 2 } }],
  ['UTF-8 mark', Buffer.from('\ufeffé,b\n1,2'), { format: 'csv' }],
  ['UTF-16', Buffer.from('\ufeff["é"]', 'utf16le'), {}],
  ['undeclared', Buffer.from('café', 'latin1'), {}],
  ['declared', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'latin1'), {}],
  ['meta', Buffer.from('<!doctype html><meta charset=windows-1251>é', 'latin1'), {}],
  ['charset', Buffer.from('é', 'latin1'), { contentType: 'text/plain; charset=iso-8859-7' }],
];

async function read(input: string | Uint8Array, options: core.ParseOptions) {
  const { format, data } = await core.parse(input, options);
  return [format, data];
}

export const FILE_CALLS: Call[] = [
  ...Object.entries(FILES).flatMap(([url, texts]) =>
    texts.map(unescaped).map((text): Call => [`parse ${url} ${text}`, () => read(text, { url })]),
  ),
  ...WITH_OPTIONS.map(([name, input, options]): Call => [
    `parse ${name}`,
    () => read(input, options),
  ]),
];
