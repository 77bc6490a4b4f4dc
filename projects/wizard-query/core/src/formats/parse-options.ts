import {
  FLAG,
  TEXT,
  TEXTS,
  checkFields,
  isText,
  isTexts,
  oneOf,
  wholeFrom,
  type Rule,
  type Rules,
} from '../check-fields';
import { FORMATS, type Format } from '../document';
import type { Limits } from '../limits';

/**
 * Options of {@link parse}.
 *
 * @example
 * await parse(bytes, { url: 'feed.xml', arrays: ['item'] });
 */
export interface ParseOptions {
  /** Default: told by the content type, then the URL's extension, then the content. */
  format?: Format;
  /** The `Content-Type` header that came with the file. */
  contentType?: string;
  /** The file's URL or name. */
  url?: string;
  /** A label such as `shift_jis`. It overrides whatever the file declares. */
  encoding?: string;
  /** Also parse markup that is found inside the text of XML or HTML. */
  deepXml?: boolean;
  /** Keys, elements or attributes whose text is markup to parse, in any format. */
  markupIn?: readonly string[];
  /** Refuse slightly broken XML and JSON instead of repairing it. */
  strict?: boolean;
  /** Names of elements that are a list even when there is only one. */
  arrays?: readonly string[];
  /** What a CSV reader would otherwise guess. */
  csv?: {
    delimiter?: string;
    /** For a file without a header: the names of its columns, or `false` to number them. */
    header?: false | readonly string[];
    /** The number of lines above the table. */
    skip?: number;
  };
  /** With `numbers: 'text'`, numbers stay as they are written, such as `1.10` and `01234`. */
  yaml?: { numbers?: 'text' };
  limits?: Limits;
}

const CSV_RULES: Rules = {
  delimiter: [
    'text without a quote or line break',
    (value) => isText(value) && /^[^"\r\n]+$/.test(value as string),
  ],
  header: [
    'false, or a list of names. To take the first line for the header, set skip: 0',
    (value) => value === false || isTexts(value),
  ],
  skip: wholeFrom(0),
};
const group = (name: string, rules: Rules): Rule => [
  'an object',
  (value) => Boolean(checkFields(value as object, rules, `option ${name}`)),
];

/** The options that a query has too. */
export const READING_RULES: Rules = {
  deepXml: FLAG,
  format: oneOf(FORMATS),
  encoding: TEXT,
  strict: FLAG,
  arrays: TEXTS,
  markupIn: TEXTS,
  csv: /* @__PURE__ */ group('csv', CSV_RULES),
  yaml: /* @__PURE__ */ group('yaml', { numbers: oneOf(['text']) }),
};
