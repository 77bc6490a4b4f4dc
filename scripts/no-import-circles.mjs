// An ESLint rule. The published ones let type imports close a circle.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ file: resolve(dirname(file), `${fileName}.ts`), pos }))
    .filter((imported) => existsSync(imported.file));
}

const known = new Map();

/** The files that lead from one to another by imports, if any do. */
function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  if (!known.has(from)) known.set(from, importsIn(from, readFileSync(from, 'utf8')));
  for (const { file } of known.get(from)) {
    const way = wayBetween(file, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

export const noImportCircles = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      known.set(filename, importsIn(filename, sourceCode.text));
      for (const { file, pos } of known.get(filename)) {
        const way = wayBetween(file, filename);
        if (!way) continue;
        report({
          loc: sourceCode.getLocFromIndex(pos),
          message: `This import closes a circle: ${way.map((step) => basename(step)).join(' > ')}.`,
        });
      }
    },
  }),
};
