import type { Location } from '../place';
import { scannerFor, syntaxOf } from './compile';
import { parseJsonPath, singularKeys } from './jsonpath/parse-jsonpath';
import { asIndex, parsePointer } from './pointer/pointer';
import { parseWizardPath } from './wizard/parse-wizard-path';

/**
 * The location that a pointer, or a path of only keys and indexes, names. Unquoted digits are read
 * as an index.
 *
 * @example
 * toLocation('book[0].title'); // ['book', 0, 'title']
 */
export function toLocation(path: string): Location {
  const scanner = scannerFor(path);
  const refuse = (offset: number): never =>
    scanner.fail(
      'Only a path of keys and indexes names one location. Use find() for any other.',
      offset,
    );
  switch (syntaxOf(path)) {
    case 'pointer':
      return parsePointer(scanner).map((key) => asIndex(key) ?? key);
    case 'jsonpath':
      return singularKeys(parseJsonPath(scanner)) ?? refuse(0);
    case 'wizard':
      return parseWizardPath(scanner).map((step) => {
        if (step.type === 'key') return step.name;
        return step.type === 'index' ? step.index : refuse(step.start);
      });
  }
}
