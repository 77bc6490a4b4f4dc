import { prepareJson } from '../values/json-text';
import { normalizeLineEnds, parseError, type Reading, type Tree } from './reading';

export async function readJson(text: string, reading: Reading): Promise<Tree> {
  try {
    return { data: JSON.parse(prepareJson(text, reading)) };
  } catch (cause) {
    if ((cause as Error).name !== 'SyntaxError') throw cause;
    const { findJsonFault, withoutControls } = await import('./json-fault');
    const { offset, problem, isAfterValue, isControl } = findJsonFault(text, reading.strict);
    if (isControl && !reading.strict) {
      reading.warnings.add(
        'JSON allows no control character in a string. A tab was kept; any other was removed, or became a space between two words.',
      );
      return readJson(withoutControls(text), reading);
    }
    const tree =
      isAfterValue && !reading.strict ? await readUpTo(offset, text, reading) : undefined;
    if (tree) return tree;
    throw parseError('JSON', problem, text, offset, cause);
  }
}

/** A whole value with more after it: JSON Lines, or what a server or a cache appended. */
async function readUpTo(offset: number, text: string, reading: Reading): Promise<Tree | undefined> {
  const [value, rest] = [text.slice(0, offset).trimEnd(), text.slice(offset).trim()];
  const isLine =
    !/[\r\n]/.test(value.trimStart()) && /[\r\n]/.test(text.slice(value.length, offset));
  if (isLine && /^[[{]/.test(rest) && !reading.isFormatGiven) {
    reading.warnings.add('The file has a value on each line, and was read as JSON Lines.');
    return { ...(await readNdjson(text, reading)), format: 'ndjson' };
  }
  // Anything that could be more of the data is refused.
  if (!/[}\]]$/.test(value) || /^[\d"',:[\]{}-]/.test(rest) || /^[^<]*[}\]]$/.test(rest))
    return undefined;
  reading.warnings.add(`What follows the JSON was ignored: ${JSON.stringify(rest.slice(0, 40))}.`);
  return readJson(value, reading);
}

export async function readNdjson(original: string, reading: Reading): Promise<Tree> {
  const text = normalizeLineEnds(original);
  const data: unknown[] = [];
  let start = 0;
  for (const line of text.split('\n')) {
    try {
      const json = prepareJson(line, reading);
      if (json.trim() !== '') data.push(JSON.parse(json));
    } catch (cause) {
      throw await located(cause, text, start, start + line.length, reading);
    }
    start += line.length + 1;
  }
  return { data };
}

/** Hosts word JSON errors differently, and some give no position, so the fault is found again. */
async function located(
  cause: unknown,
  text: string,
  start: number,
  end: number,
  reading: Reading,
): Promise<unknown> {
  if ((cause as Error).name !== 'SyntaxError') return cause;
  const { findJsonFault } = await import('./json-fault');
  const { offset, problem } = findJsonFault(text.slice(start, end), reading.strict);
  return parseError('JSON', problem, text, start + offset, cause);
}
