import { query, ɵcompileHandler } from 'wizard-query/core';
import { deepFreeze, thrownBy } from '../../../../spec-support/helpers';

const item = deepFreeze({
  n: 2,
  s: '10',
  word: 'abc',
  nil: null,
  yes: 'true',
  blank: '',
  long: '9007199254740995',
  tags: ['x', 'y'],
  title: { lang: 'en', '#text': '5' },
  kids: [{ age: 1, toys: ['a', 'b'] }, { age: 9, toys: 'c' }, {}],
});
const evaluate = (expression, options?) => query(item, `[{ v: ${expression} }]`, options)['v'];

it.each([
  ['1 + 2 * 3 ** 2 % 5', 4],
  ['2 ** 3 ** 2', 512],
  ['-@.s', -10],
  ['@.s + @n', 12],
  ['@.word + 1', 'abc1'],
  ['@.blank + 1', '1'],
  ['@.nope + 1', undefined],
  ['@.title * 2', 10],
  ['@.title.#text', '5'],
  ['@.s == 10', true],
  ['@.s === 10', false],
  ["@.s == '10.0'", false],
  ['@.yes == true', true],
  ['@.blank == 0', false],
  ['0 == false', false],
  ['@.nope == null', true],
  ['@.nope === null', false],
  ["@.s > '9'", true],
  ["@.word > 'abb'", true],
  ['@.word > 1 || @.word <= 1', false],
  ['@.nil >= 0', false],
  ['@.long == 9007199254740995', true],
  ['@.long == 9007199254740996', false],
  ['@.long < 9007199254740996', true],
  ["@.tags == 'y'", true],
  ["@.tags != 'y'", false],
  ["@.tags === ['x', 'y']", true],
  ['@.kids.age > 5', true],
  ['@.kids.toys', ['a', 'b', 'c']],
  ['@.kids.length', 3],
  ['@.kids[-2].age', 9],
  ['@.nope?.a?.[0]', undefined],
  ["@.nil ?? 'none'", 'none'],
  ["@.n > 1 ? 'big' : 'small'", 'big'],
  ['typeof @.n', 'number'],
  ['`${@.word}-${@.n}`', 'abc-2'],
  ["'\\u00e9\\n\\''", "é\n'"],
  ['@.tags.toUpperCase()', ['X', 'Y']],
  ['@.n.toUpperCase()', undefined],
  ["[@.tags.startsWith('y'), @.tags.endsWith('z'), @.tags.match(/z/)]", [true, false, null]],
  ['[!@.kids.nope, !@.kids.age, @.kids.nope || 1]', [true, false, 1]],
  ['@.title[0].lang', 'en'],
  ["@.s + '.' + @.s", '10.10'],
  ["json('[12345678901234567891, 1e300]')", ['12345678901234567891', 1e300]],
  ["reverse('a' + '🇧🇷e\u0301'.repeat(20000)) == 'e\u0301🇧🇷'.repeat(20000) + 'a'", true],
  ['@.word.repeat(-1)', undefined],
  ['@.s.toFixed(1)', '10.0'],
  ['@.word.map(w => w + w)', ['abcabc']],
  ['@.kids.filter(k => @.tags.some(t => k.age > @.n)).age', [9]],
  ['@.kids.age.reduce((a, b) => a + b, 0)', 10],
  ["['1', '2'].map(Number)", [1, 2]],
  ['@.tags.toSorted((a, b) => b.localeCompare(a))', ['y', 'x']],
  ['@.word.replace(/b/, c => c.toUpperCase())', 'aBc'],
  ['@.word.match(/(b)c/)', ['bc', 'b']],
  ['@.tags.map(t => /[xy]/g.test(t))', [true, true]],
  ['Math.round(Math.PI * @.s)', 31],
  ["Date.parse('1970-01-02T00:00:00Z')", 86_400_000],
  ["parseInt('ff', 16) + parseFloat('1.5em')", 256.5],
  ["reverse('ae\u0301b👨‍👩‍👧🇧🇷c')", 'c🇧🇷👨‍👩‍👧be\u0301a'],
  ["like(@, 'bc')", true],
  ["count(@.kids, 'a')", 1],
  ["sum(@.kids, 'age')", 10],
  ["sum(@.n, 'ignored')", 2],
  [
    '[text(@.title), length(@.tags), length(@.word), keys(@.title)]',
    ['5', 2, 3, ['lang', '#text']],
  ],
  ['json(\'{"a":[1]}\').a', [1]],
  ["json('{')", undefined],
  ["@.word.constructor ?? @['__proto__'] ?? @.tags.map(t => t.constructor)[0]", undefined],
])('%s', (expression, expected) => {
  expect(evaluate(expression)).toEqual(expected);
});

it('makes __proto__ an ordinary key of a built object', () => {
  const built = evaluate('{ __proto__: { polluted: 1 } }');
  expect(Object.keys(built)).toEqual(['__proto__']);
  expect(built.polluted).toBeUndefined();
});

it('calls custom functions, and reports one that throws', () => {
  const functions = { twice: (text) => text + text, boom: () => JSON.parse('{') };
  expect(evaluate('twice(@.title)', { functions })).toBe('55');
  expect(thrownBy(() => evaluate('boom()', { functions }))).toMatchObject({
    code: 'handler',
    message: expect.stringContaining('boom()'),
  });
});

describe('saved lists', () => {
  const isIn = (saved, value) =>
    query({ saved, value }, "[as(@.saved, 'list') && is_in(@, @.value, 'list')][count]") === 1;

  it.each([
    [['Ada Moss'], 'Ada', true],
    [['Ada de Moss'], 'de Moss', true],
    [['Ada de Moss'], 'Ada Moss', false],
    [['Ada Moss'], 'Ad', false],
    [['10', '1-684'], 1, false],
    [[{ deep: [7] }], '7', true],
    [['7.0'], 7, true],
    [['a'], undefined, false],
  ])('is_in(%j, %j) is %s', (saved, value, expected) => {
    expect(isIn(saved, value)).toBe(expected);
  });

  it('looks up by hash with the meaning of ==', () => {
    const wanted = [...Array(20).keys()]
      .map((n) => `k${n}`)
      .concat(['01', 'true', '9007199254740995']);
    const rows = [1, '1', '01', true, 'k3', ['no', 'k4'], '9007199254740996', null];
    expect(query(rows, '[@ == $wanted]', { vars: { wanted } })).toEqual([
      1,
      '01',
      true,
      'k3',
      ['no', 'k4'],
    ]);
  });

  it('forgets them after the query', () => {
    query([1], "[as(@, 'seen')]");
    expect(query([1], "[is_in(@, @, 'seen')]")).toEqual([]);
  });
});

describe('typed handlers', () => {
  it('runs an arrow', () => {
    expect(
      ɵcompileHandler('(node, path, value) => path + ":" + (value > node.min)')({ min: 1 }, 'n', 2),
    ).toBe('n:true');
  });

  it('runs a block', () => {
    const log = jest.spyOn(console, 'log').mockImplementation();
    const handler = ɵcompileHandler(`(node, path, value) {
      const twice = value * 2; // a comment
      if (twice > 10) { console.log('big', twice); return twice } else if (twice > 4) return;
      return [value].map(v => v + twice)[0];
    }`);
    expect([1, 3, 6].map((value) => handler({}, '', value))).toEqual([3, undefined, 12]);
    expect(log.mock.calls).toEqual([['big', 12]]);
    log.mockRestore();
  });

  it.each([
    '() => fetch("/")',
    '(a) { a.b = 1 }',
    '(a) { while (a) {} }',
    '(a) { if (a) { const b = 1 } return b }',
    '(a) {',
  ])('refuses %s', (text) => {
    expect(thrownBy(() => ɵcompileHandler(text)).code).toBe('syntax');
  });
});
