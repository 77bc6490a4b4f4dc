import { WizardQueryError } from '../error';
import { tryUrl } from '../try-url';

const PLACEHOLDER = /\{\+?\}/g;

export function resolveUrl(text: string, base: string | undefined): URL {
  const url = tryUrl(text, base);
  if (url) return url;
  const hint = isAbsolute(text) ? '' : ' A relative URL needs the baseUrl option.';
  throw new WizardQueryError(
    'invalid-query',
    `"${text.slice(0, 200)}" is not a valid URL.${hint}`,
    { url: text },
  );
}

export function isAbsolute(text: string): boolean {
  // Not any word before a colon: `Category:Ships` is a name to put after a prefix.
  return /^(?:(?:[a-z][a-z\d+.-]*:)?\/\/|(?:mailto|tel|javascript|data|blob):)/i.test(text);
}

export function isTemplate(text: string): boolean {
  return text.search(PLACEHOLDER) >= 0;
}

export function withoutFragment(text: string, base: string | undefined): string {
  return resolveUrl(text, base).href.split('#')[0];
}

export function fillTemplate(template: string, value: string): string {
  // No encoding keeps these from being read as a move up or along the path.
  if ((template.includes('{+}') ? /(?:^|\/)\.\.(?:\/|$)/ : /^\.\.?$/).test(value)) {
    throw new WizardQueryError(
      'blocked',
      `The link "${value}" would leave the place that the template ${template} gives it.`,
    );
  }
  return template.replace(PLACEHOLDER, (placeholder, at: number) => {
    const isInPointer = template.slice(0, at).includes('#');
    const encode = (part: string): string =>
      encodeText(isInPointer ? part.replaceAll('~', '~0').replaceAll('/', '~1') : part);
    return placeholder === '{}' ? encode(value) : value.split('/').map(encode).join('/');
  });
}

/** The origin that a URL, prefix or template fixes, if it fixes one. */
export function originWrittenIn(text: string, base: string | undefined): string | undefined {
  const origin = isAbsolute(text) ? originOf(text, base) : undefined;
  return origin && !isTemplate(origin) ? origin : undefined;
}

/** Scheme and host. `URL.origin` is "null" for `capacitor://`, and that of the page for `blob:`. */
export function originOf(text: string | undefined, base?: string): string | undefined {
  const url = tryUrl(text ?? '', base);
  return url && `${url.protocol}//${url.host}`;
}

export function isHttp(url: string): boolean {
  return /^https?:/.test(url);
}

export function hasLogin(url: string): boolean {
  return /^[\w+.-]+:\/\/[^/]*@/.test(url);
}

export type ParameterValue = string | number | boolean | null | undefined;

function nameOf(parameter: string): string | undefined {
  return [...new URLSearchParams(parameter).keys()].at(0);
}

/** A URL with parameters set or, for `null`, left out. The others stay as they are written. */
export function withParameters(
  url: string,
  parameters: Readonly<Record<string, ParameterValue | readonly ParameterValue[]>>,
): string {
  const [path, search = ''] = url.split(/\?([^]*)/);
  let written = search.split('&').filter(Boolean);
  for (const [name, given] of Object.entries(parameters)) {
    if (given === undefined) continue;
    const values = [given].flat().filter((value) => value !== null && value !== undefined);
    const at = written.findIndex((each) => nameOf(each) === name);
    const key = at < 0 ? encodeText(name) : written[at].split('=')[0];
    written = written.filter((each) => nameOf(each) !== name);
    written.splice(
      at < 0 ? written.length : at,
      0,
      ...values.map((value) => `${key}=${encodeText(String(value))}`),
    );
  }
  return written.length > 0 ? `${path}?${written.join('&')}` : path;
}

/** Percent-encodes any text. Half a surrogate pair would throw. */
function encodeText(text: string): string {
  return encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'));
}
