import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isRefusal, outcomes } from './releases/outcomes';

const folder = join(__dirname, 'releases');
const read = (file: string) => JSON.parse(readFileSync(join(folder, file), 'utf8'));
const asText = (values: object) =>
  Object.entries(values).map(([call, value]): [string, string] => [call, JSON.stringify(value)]);

const releases = readdirSync(join(folder, 'recorded')).map((file) => ({
  version: basename(file, '.json'),
  recorded: new Map(asText(read(`recorded/${file}`).outcomes)),
}));
const decisions: { reason: string; now: object }[] = read('decided.json');
const decided = decisions.flatMap(({ now }) => asText(now));

let today: Map<string, string>;
beforeAll(async () => {
  today = await outcomes();
});

function differs(call: string, recorded: Map<string, string>): boolean {
  const then = recorded.get(call);
  return then !== undefined && !isRefusal(then) && then !== today.get(call);
}

describe.each(releases)('release $version', ({ version, recorded }) => {
  it('is recorded for these calls, else run `npm run record:release`', () => {
    expect([...recorded.keys()]).toEqual([...today.keys()]);
  });

  it("gave today's results, but for those in decided.json", () => {
    const listed = new Map(decided);
    const undecided = [...today]
      .filter(([call, now]) => differs(call, recorded) && listed.get(call) !== now)
      .map(
        ([call, now]) => `${JSON.stringify(call)}: ${now}\n  ${version} gave ${recorded.get(call)}`,
      );
    if (undecided.length > 0) throw new Error(`Undo or decide:\n${undecided.join('\n')}`);
  });
});

it('lists only calls that differ from a release, once each and with a reason', () => {
  const calls = decided.map(([call]) => call);
  const isDue = (call: string) =>
    today.has(call) && releases.some(({ recorded }) => differs(call, recorded));
  expect(calls.filter((call, at) => !isDue(call) || calls.indexOf(call) < at)).toEqual([]);
  expect(decisions.filter(({ reason }) => !reason)).toEqual([]);
});

it('has no call that every build refuses, as a mistyped one would be', () => {
  const builds = [today, ...releases.map(({ recorded }) => recorded)];
  const isIdle = (call: string) => builds.every((build) => isRefusal(build.get(call) ?? ''));
  expect([...today.keys()].filter(isIdle)).toEqual([]);
});
