// Compares each entry point's built types with its report in api/. With --update, rewrites the reports.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.values(manifest.exports).flatMap(({ types }) => types ?? []);
const silent = { default: { logLevel: 'none' } };

for (const types of entryPoints) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve(types),
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'ES2022', module: 'preserve', skipLibCheck: true, types: [] },
          files: [types],
        },
      },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: basename(types, '.d.ts'),
        reportFolder: resolve('api'),
        reportTempFolder: resolve('tmp/api'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  if (!Extractor.invoke(config, { localBuild: process.argv.includes('--update') }).succeeded) {
    console.error(
      `The API of ${types} differs from its report. If that is meant, run: npm run api:update`,
    );
    process.exitCode = 1;
  }
}
