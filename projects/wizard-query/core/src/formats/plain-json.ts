import type { Limits } from '../limits';
import { prepareJson } from '../values/json-text';
import type { ParseOptions } from './parse-options';
import type { Tree } from './reading';
import { promisedFormat } from './signs';

/**
 * Reads JSON in UTF-8, as APIs send it, so that an app which meets nothing else loads no other
 * reader. For any other input, and for any fault, it gives nothing and leaves that to `readAny`.
 */
export function readPlainJson(
  input: string | Uint8Array,
  options: ParseOptions,
  limits: Required<Limits>,
): (Tree & { format: 'json'; warnings: Set<string> }) | undefined {
  const { contentType = '', encoding, markupIn = [], strict = false } = options;
  const promised = promisedFormat(options);
  const isPlain = !encoding && markupIn.length === 0 && !/charset(?!=utf-?8\b)/i.test(contentType);
  if (!isPlain || (promised ?? 'json') !== 'json') return undefined;
  try {
    const isText = typeof input === 'string';
    const start = isText ? input.slice(0, 64) : new TextDecoder().decode(input.subarray(0, 64));
    if (input.length > limits.bytes || !(promised ?? /^\s*[[{]/.test(start))) return undefined;
    const text = isText ? input : new TextDecoder('utf-8', { fatal: true }).decode(input);
    const warnings = new Set<string>();
    const data: unknown = JSON.parse(prepareJson(text, { strict, limits, warnings }));
    return { data, format: 'json', warnings };
  } catch {
    return undefined;
  }
}
