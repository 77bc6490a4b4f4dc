import { ChangeDetectionStrategy, Component, inject, linkedSignal, signal } from '@angular/core';
import { ɵtryUrl } from 'wizard-query/core';
import { DraftState } from '../draft/draft-state';
import type { Editable } from '../draft/editable';
import { without } from '../draft/table-query';
import { Session } from '../source/session';
import { RequestState } from './request-state';
import type { TypedHeader } from './typed-access';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\xa0-\xff]*$/;
const BROWSERS_OWN =
  /^(?:cookie2?|host|origin|referer|connection|content-length|sec-.*|proxy-.*)$/i;

function faultIn({ name, value }: TypedHeader): string | undefined {
  if (!HEADER_NAME.test(name))
    return `"${name}" is no header name. Write it without spaces or a colon, as Authorization.`;
  if (BROWSERS_OWN.test(name))
    return `A browser does not let a page set ${name}. Remove that header.`;
  return HEADER_VALUE.test(value)
    ? undefined
    : `The value of ${name} has a character that no header can hold. Copy it anew.`;
}

/** JSON becomes an object, so that paging can set a member of it. Throws for JSON that is broken. */
function bodyOf(text: string): Editable['body'] {
  return /^\s*[{[]/.test(text) ? (JSON.parse(text) as object) : text;
}

/** The method and body, which are part of the query, and the headers and proxy, which never are. */
@Component({
  selector: 'wq-request-panel',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './request-panel.component.html',
  host: { role: 'group', 'aria-label': 'Request' },
})
export class RequestPanelComponent {
  protected readonly request = inject(RequestState);
  private readonly session = inject(Session);
  private readonly drafts = inject(DraftState);

  protected readonly method = linkedSignal<string>(() => this.drafts.current()?.method ?? 'GET');
  protected readonly body = linkedSignal(() => {
    const body = this.drafts.current()?.body ?? '';
    return typeof body === 'string' ? body : JSON.stringify(body, null, 2);
  });
  protected readonly proxy = signal(this.session.access().proxy);
  protected readonly fault = signal('');
  protected readonly headers = linkedSignal({
    source: this.request.origin,
    computation: (origin, previous?: { value: TypedHeader[] }): TypedHeader[] => {
      const typed = (previous?.value ?? this.session.access().headers).filter(({ value }) => value);
      const isKnown = typed.some((header) => header.origin === origin);
      return isKnown ? typed : [...typed, { origin, name: 'Authorization', value: '' }];
    },
  });

  protected addHeader(): void {
    this.headers.update((all) => [...all, { origin: this.request.origin(), name: '', value: '' }]);
  }

  protected editHeader(position: number, change: Partial<TypedHeader>): void {
    this.headers.update((all) =>
      all.map((each, i) => (i === position ? { ...each, ...change } : each)),
    );
  }

  protected removeHeader(position: number): void {
    this.headers.update((all) => all.filter((_, i) => i !== position));
  }

  protected apply(event: Event): void {
    event.preventDefault();
    const proxy = this.proxy().trim();
    const headers = this.headers()
      .map(({ origin, name, value }) => ({ origin, name: name.trim(), value: value.trim() }))
      .filter(({ value }) => value !== '');
    const isProxyBad = proxy !== '' && !/^https?:$/.test(ɵtryUrl(proxy)?.protocol ?? '');
    const fault = isProxyBad
      ? 'The proxy is no address. Write it like https://proxy.example/?url={}.'
      : (headers.map(faultIn).find(Boolean) ?? this.writeMethod());
    this.fault.set(fault ?? '');
    if (fault) return;
    this.session.access.set({ headers, proxy });
    this.session.forgetAll();
    this.request.isOpen.set(false);
  }

  /** Gives the reason if it cannot. */
  private writeMethod(): string | undefined {
    const isPost = this.method() === 'POST';
    const query = this.drafts.current();
    if (!query?.in) return isPost ? 'Open a URL first, and then set its method.' : undefined;
    let sending: Editable = {};
    try {
      if (isPost) sending = { method: 'POST', body: bodyOf(this.body()) };
    } catch {
      return 'The body starts like JSON, but is not valid JSON. Check its quotes and commas.';
    }
    const changed = { ...without(query, 'method', 'body'), ...sending };
    const describe = ({ method = 'GET', body }: Editable): string => JSON.stringify([method, body]);
    if (describe(changed) !== describe(query)) this.drafts.change(() => changed);
    return undefined;
  }
}
