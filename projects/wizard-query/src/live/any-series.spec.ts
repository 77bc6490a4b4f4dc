import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { WizardQueryCache, WizardQueryService } from 'wizard-query';
import { RESOURCES, liveApp } from '../../spec-support/live-app';

const STALE_TIME = 100;
const NAMES = ['a', 'b', 'c'];
const fields = { name: '-> name', user: '-> user', version: '-> version' };
const QUERIES = [
  { in: '/list', rows: '[*]', fields },
  { in: '/list', rows: '[*]', fields, orderBy: 'name ~DESC' },
  { in: '/list', rows: '[*]', fields, where: "@.name != 'b'" },
  { data: ['/c'], rows: '[*]', fields },
];
/** The names that each gives. */
const EXPECTED = ['abc', 'cba', 'ac', 'c'];

const step = (kind, arbitrary = fc.constant(0)) => arbitrary.map((value) => [kind, value]);
const [name, query] = [fc.constantFrom(...NAMES), fc.nat(QUERIES.length - 1)];
const steps = fc.array(
  fc.oneof(
    { weight: 5, arbitrary: step('answer', fc.nat(5)) },
    { weight: 2, arbitrary: step('settle') },
    step('run', query),
    step('show', fc.tuple(fc.nat(1), query)),
    step('change', name),
    step('save', name),
    step('break', name),
    step('wait', fc.constantFrom(30, 60, STALE_TIME)),
    step('signIn', fc.constantFrom('first', 'second')),
    step('reload', fc.nat(1)),
    step('retry', fc.nat(1)),
    step('clear'),
  ),
  { minLength: 10, maxLength: 40 },
);

/** A server that decides its answer when a request arrives, and sends it when the test says so. */
class World {
  now = 1000;
  broken = new Set();
  waiting = [];
  /** For each file, when each of its versions was replaced. */
  replacedAt = Object.fromEntries(NAMES.map((each) => [each, []]));
  /** The versions that the app has told the cache of. */
  saved = {};
  user = () => '';

  transport = ({ url }) => {
    const file = url.split('/').at(-1);
    const body =
      file === 'list'
        ? NAMES.map((each) => `/${each}`)
        : { name: file, user: this.user(), version: this.replacedAt[file].length };
    const answer = { status: this.broken.has(file) ? 500 : 200, body: JSON.stringify(body) };
    return new Promise((resolve) => this.waiting.push(() => resolve(answer)));
  };

  /** The oldest versions that a query which starts now may give. */
  oldest() {
    const ofAge = (each) =>
      this.replacedAt[each].filter((time) => time <= this.now - STALE_TIME).length;
    return Object.fromEntries(
      NAMES.map((each) => [each, Math.max(ofAge(each), this.saved[each] ?? 0)]),
    );
  }
}

const pause = async (ms = 0) => (TestBed.tick(), new Promise((resolve) => setTimeout(resolve, ms)));

it('gives only what a run without a cache could have given within staleTime, in that scope', async () => {
  let checked = 0;
  jest.spyOn(console, 'warn').mockImplementation();
  const property = fc.asyncProperty(steps, fc.constantFrom(2500, 1e6), async (series, maxBytes) => {
    TestBed.resetTestingModule();
    const world = new World();
    const clock = jest.spyOn(Date, 'now').mockImplementation(() => world.now);
    const { user } = liveApp(
      {},
      {
        options: { keepPrevious: true, transport: world.transport },
        cache: { staleTime: STALE_TIME, maxBytes },
      },
    );
    world.user = user;
    const cache = TestBed.inject(WizardQueryCache);
    const faults = [];
    const check = (rows, at, oldest) => {
      checked++;
      const isRight =
        rows.map((row) => row.name).join('') === EXPECTED[at] &&
        rows.every((row) => row.user === user() && row.version >= oldest[row.name]);
      if (!isRight) faults.push({ rows, at, oldest });
    };
    const screens = RESOURCES.map(([, watch]) => {
      const source = signal(QUERIES[0]);
      return { source, resource: watch(source), at: 0, oldest: world.oldest() };
    });
    const raise = (screen, versions) => {
      for (const each of NAMES)
        screen.oldest[each] = Math.max(screen.oldest[each], versions[each] ?? 0);
    };
    const actions = {
      answer: (at) => world.waiting.splice(at % world.waiting.length, 1)[0]?.(),
      async settle() {
        do for (const answer of world.waiting.splice(0)) answer();
        while (
          (await pause(1),
          world.waiting.length > 0 || screens.some(({ resource }) => resource.isLoading()))
        );
      },
      run(at) {
        // A request on its way is as good as one sent now, however long it takes.
        const oldest =
          world.waiting.length > 0 ? { a: 0, b: 0, c: 0, ...world.saved } : world.oldest();
        TestBed.inject(WizardQueryService)
          .run(QUERIES[at])
          .subscribe({ next: ({ value }) => check(value, at, oldest), error: () => undefined });
      },
      show([which, at]) {
        const screen = screens[which];
        const isBusy = world.waiting.length > 0 || screen.resource.isLoading();
        screen.source.set({ ...QUERIES[at] });
        Object.assign(screen, {
          at,
          oldest: isBusy ? { a: 0, b: 0, c: 0, ...world.saved } : world.oldest(),
        });
      },
      change: (file) => world.replacedAt[file].push(world.now),
      save(file) {
        world.saved[file] = actions.change(file);
        cache.invalidate(`/${file}`);
        for (const screen of screens) raise(screen, world.saved);
      },
      break: (file) => world.broken.delete(file) || world.broken.add(file),
      wait: (ms) => (world.now += ms),
      signIn: (next) => user.set(next),
      reload(which) {
        screens[which].resource.reload();
        raise(
          screens[which],
          Object.fromEntries(NAMES.map((each) => [each, world.replacedAt[each].length])),
        );
      },
      retry: (which) => screens[which].resource.retry(),
      clear: () => cache.clear(),
    };
    const look = () => {
      for (const { resource, at, oldest } of screens) {
        if (resource.status() === 'resolved') check(resource.shown(), at, oldest);
        faults.push(...resource.shown().filter((row) => row.user !== user()));
      }
    };
    try {
      for (const [kind, value] of [...series, ['settle']]) {
        await actions[kind](value);
        look();
        await pause();
        look();
      }
    } finally {
      clock.mockRestore();
    }
    expect(faults).toEqual([]);
  });
  await fc.assert(property, { numRuns: Number(process.env['RUNS'] ?? 40) });
  expect(checked).toBeGreaterThan(200);
}, 600_000);
