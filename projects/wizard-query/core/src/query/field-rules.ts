import {
  FLAG,
  FUNCTION,
  OBJECT,
  TEXT,
  TEXTS,
  from,
  isFunction,
  isRecordOf,
  isText,
  isTexts,
  oneOf,
  type Rules,
} from '../check-fields';
import { READING_RULES } from '../formats/parse';
import { isObject, ownValue } from '../objects';

export const QUERY_RULES: Rules = {
  in: TEXT,
  path: [
    'a path, or a list or object of one or more paths',
    (value) =>
      isText(value) ||
      ((isTexts(value) || isRecordOf(isText)(value)) && Object.keys(value as object).length > 0),
  ],
  join: OBJECT,
  next: ["a path or { rel: 'next' }", (value) => isText(value) || isText(ownValue(value, 'rel'))],
  handler: FUNCTION,
  onError: oneOf(['fail', 'skip']),
  ...READING_RULES,
  vars: OBJECT,
  schema: ['a Standard Schema', (value) => '~standard' in Object(value)],
};

export const JOIN_RULES: Rules = { ...QUERY_RULES, link: TEXT, into: TEXT };

export const OPTION_RULES: Rules = {
  baseUrl: TEXT,
  servicePath: TEXT,
  transport: FUNCTION,
  signal: OBJECT,
  onProgress: FUNCTION,
  trace: FLAG,
  concurrency: from(1),
  timeout: from(1),
  retries: from(0),
  headers: [
    'an object of header names and one-line Latin-1 values',
    (value) =>
      isObject(value) &&
      Object.entries(value).every(
        ([name, text]) =>
          /^[\w!#$%&'*+.^`|~-]+$/.test(name) &&
          isText(text) &&
          /^[\t -\xff]*$/.test(text as string),
      ),
  ],
  credentials: oneOf(['include', 'same-origin']),
  allowOrigins: ["'*' or a list of origins", (value) => value === '*' || isTexts(value)],
  trustedOrigins: TEXTS,
  proxy: [
    'a function or a template with {}',
    (value) => isFunction(value) || (isText(value) && (value as string).includes('{}')),
  ],
  functions: ['an object of functions', isRecordOf(isFunction)],
  limits: OBJECT,
};
