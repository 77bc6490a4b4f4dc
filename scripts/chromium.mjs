import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));

if (!executablePath)
  throw new Error('No Chromium on PATH. Install it, or set CHROMIUM to its file.');

/** How Playwright starts the machine's own Chromium. */
export const launchOptions = { executablePath, args: ['--disable-quic'] };
