import { deepStrictEqual } from 'node:assert';
import { setTimeout } from 'node:timers/promises';

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function collectGarbage() {
  globalThis.gc();
  // The collector goes on sweeping in the background.
  await setTimeout(500);
}

/** Median milliseconds of each contender. They take turns, so that a slow moment hits them all. */
export async function race(
  contenders,
  { rounds = 31, collect = false, comparable = (result) => result } = {},
) {
  const entries = Object.entries(contenders);
  let expected;
  for (const [name, work] of entries) {
    const result = comparable(await work(), name);
    deepStrictEqual(result, (expected ??= result), `${name} disagrees with ${entries[0][0]}`);
  }
  const times = entries.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, [, work]] of entries.entries()) {
      // For work that leaves much garbage, so that nobody pays for that of the one before.
      if (collect) await collectGarbage();
      times[i].push(await timed(work));
    }
  }
  return Object.fromEntries(entries.map(([name], i) => [name, median(times[i])]));
}

export function report(title, figures, unit = 'ms') {
  const listed = Object.entries(figures).map(
    ([name, value]) => `${name} ${value.toFixed(value < 100 ? 1 : 0)}`,
  );
  console.log(`\n${title}\n  ${listed.join(', ')} (${unit})`);
}

/** Prints a figure beside its target. A miss is shown, and fails nothing. */
export function judge(what, value, { atLeast = -Infinity, atMost = Infinity }) {
  const target = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(
    `  ${value >= atLeast && value <= atMost ? 'met   ' : 'MISSED'} ${what}: ${value.toFixed(2)} (target: ${target})`,
  );
}

export function leadOverPeers({ 'wizard-query': own, ...others }) {
  return (
    Math.min(...Object.entries(others).flatMap(([name, time]) => (name === 'loop' ? [] : [time]))) /
    own
  );
}
