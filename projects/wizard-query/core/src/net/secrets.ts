import { WizardQueryError } from '../error';

const LOGIN = /(?<=(?:^|[\s"(<:])\/\/)[^\s/?#"]*@/g;
// A shorter value, such as the `en` of `lang=en`, is no key and stands in ordinary words.
const SHORTEST_KEY = 8;

/** A text whose URLs have lost `user:password@` and the given `name=value` parameters. */
export function withoutSecrets(text: string, parameters: Iterable<string> = []): string {
  let shown = text.includes('@') ? text.replace(LOGIN, '') : text;
  for (const parameter of parameters) {
    const literal = parameter.replace(/[^\w]/g, '\\$&');
    shown = shown.replace(
      new RegExp(`[?&]${literal}(?:&${literal})*(?![\\w%~+=&-]|\\.\\w)|(?<=[?&])${literal}&`, 'g'),
      '',
    );
  }
  return shown;
}

/** What the transport added to a run's URLs. Servers echo it in links, and nothing may show it. */
export class Secrets {
  readonly parameters = new Set<string>();

  readonly hide = (text: string): string => withoutSecrets(text, this.parameters);

  /** For a server's own words, which may quote a key without its name. */
  hideValues(text: string): string {
    return [...this.parameters]
      .map((parameter) => parameter.slice(parameter.indexOf('=') + 1))
      .filter(({ length }) => length >= SHORTEST_KEY)
      .reduce((shown, value) => shown.replaceAll(value, '…'), this.hide(text));
  }

  hideIn<T>(error: T): T {
    if (!(error instanceof WizardQueryError)) return error;
    // The stack begins with the message.
    for (const field of ['message', 'stack', 'url', 'linkedFrom'] as const) {
      const text = error[field];
      if (text) Object.assign(error, this.hide(text) !== text && { [field]: this.hide(text) });
    }
    return error;
  }
}
