import { prepareJson } from '../values/json-text';
import { normalizeLineEnds, parseError, type Reading, type Tree } from './reading';

export async function readJson(text: string, reading: Reading): Promise<Tree> {
  try {
    return { data: JSON.parse(prepareJson(text, reading)) };
  } catch (cause) {
    throw await located(cause, text, 0, text.length, reading);
  }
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
