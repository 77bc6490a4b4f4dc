import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';

const FOLDER = 'tmp/bench-app';

/** Builds an app of one file for production, on the built package, and gives the folder to serve. */
export function buildApp(source) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/main.ts`, source);
  writeFileSync(
    `${FOLDER}/tsconfig.json`,
    JSON.stringify({ extends: '../../tsconfig.built.json', include: ['main.ts'] }),
  );
  const options = [
    '--browser',
    `${FOLDER}/main.ts`,
    '--ts-config',
    `${FOLDER}/tsconfig.json`,
    '--output-path',
    `${FOLDER}/out`,
  ];
  execFileSync('npx', ['ng', 'build', 'demo-app', ...options], { stdio: 'pipe' });
  return `${FOLDER}/out/browser`;
}
