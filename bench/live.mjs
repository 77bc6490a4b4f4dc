// Runs the parts named on the command line, or all of them.
import { measureLongJoin } from './live/long-join.mjs';
import { measurePages } from './live/pages.mjs';
import { measureScreen } from './live/screen.mjs';

const PARTS = { pages: measurePages, join: measureLongJoin, screen: measureScreen };

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  if (!PARTS[name])
    throw new Error(`No part "${name}". There are: ${Object.keys(PARTS).join(', ')}.`);
  await PARTS[name]();
}
