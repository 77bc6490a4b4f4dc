// Records what a released commit gives for the calls of releases.spec.ts.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const LIBRARY = 'projects/wizard-query';
const releases = join(root, LIBRARY, 'spec-support/releases');
const recorded = join(releases, 'recorded');

const git = (...words) => execFileSync('git', words, { cwd: root, encoding: 'utf8' }).trim();

/** Today's calls, bundled with the library's source at that commit. */
async function outcomesAt(commit, folder) {
  git('archive', '--output', join(folder, 'source.tar'), commit, LIBRARY);
  execFileSync('tar', ['-xf', 'source.tar'], { cwd: folder });
  const outfile = join(folder, 'outcomes.cjs');
  await build({
    entryPoints: [join(releases, 'outcomes.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    logLevel: 'error',
    nodePaths: [join(root, 'node_modules')],
    // The repository's own tsconfig would lead back to today's source.
    tsconfigRaw: { compilerOptions: { target: 'ES2022' } },
    alias: Object.fromEntries(
      ['core', 'collection', 'edit', 'shape'].map((entry) => [
        `wizard-query/${entry}`,
        join(folder, LIBRARY, entry, 'src/public-api.ts'),
      ]),
    ),
  });
  return (await import(pathToFileURL(outfile))).default.outcomes();
}

async function record(revision, version) {
  const commit = git('rev-parse', '--verify', `${revision}^{commit}`);
  const folder = mkdtempSync(join(tmpdir(), 'wizard-query-release-'));
  try {
    // A line for each call, so that a diff shows which ones changed.
    const lines = [...(await outcomesAt(commit, folder))].map(
      ([call, outcome]) => `${JSON.stringify(call)}:${outcome}`,
    );
    writeFileSync(
      join(recorded, `${version}.json`),
      `{"commit":"${commit}","outcomes":{\n${lines.join(',\n')}\n}}\n`,
    );
    console.log(`${version}: recorded ${lines.length} calls at ${commit.slice(0, 7)}.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [revision, version] = process.argv.slice(2);
if (!revision) {
  for (const file of readdirSync(recorded))
    await record(JSON.parse(readFileSync(join(recorded, file))).commit, basename(file, '.json'));
} else if (/^\d[\w.-]*$/.test(version ?? '')) await record(revision, version);
else {
  console.error('Usage: npm run record:release [-- <commit> <version>]');
  process.exitCode = 1;
}
