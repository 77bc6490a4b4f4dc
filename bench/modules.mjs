import { gzipSync } from 'node:zlib';
import { build, transformSync } from 'esbuild';

const LIBRARY = 'projects/wizard-query';
const ENTRY = `
  export { WizardQueryService } from './src/wizard-query.service';
  export { WizardQueryDirective } from './src/wizard-query.directive';`;

/** Gzipped kB that each folder, or each file, adds to a first load. They are measured apart, so they sum to more. */
export async function costOfModules(byFile = false) {
  const onDemand = {
    name: 'on-demand',
    setup: (bundler) =>
      bundler.onResolve({ filter: /./ }, ({ kind }) =>
        kind === 'dynamic-import' ? { external: true } : undefined,
      ),
  };
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: LIBRARY },
    external: ['@angular/*', 'rxjs', 'tslib'],
    plugins: [onDemand],
    format: 'esm',
    bundle: true,
    write: false,
  });
  const groups = {};
  const [, ...parts] = outputFiles[0].text
    .replace(/^export \{[^]*/m, '')
    .split(/^\/\/ projects\/wizard-query\/(.*)\.ts$/m);
  for (let i = 0; i < parts.length; i += 2) {
    const file = parts[i].replace(/^src/, 'angular').replace('core/src', 'core');
    const name = byFile ? file : file.replace(/\/[^/]*$/, '');
    groups[name] = (groups[name] ?? '') + parts[i + 1].replace(/^import [^]*?;$/gm, '');
  }
  const costs = Object.entries(groups).map(([name, code]) => [
    name,
    gzipSync(transformSync(`{${code}}`, { minify: true, treeShaking: false }).code).length / 1000,
  ]);
  return Object.fromEntries(costs.sort((a, b) => b[1] - a[1]));
}
