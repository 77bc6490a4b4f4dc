import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  linkedSignal,
  output,
} from '@angular/core';
import { ɵisObject, type Paging } from 'wizard-query/core';
import { DraftState } from '../draft/draft-state';
import { without } from '../draft/table-query';

const KINDS = {
  none: 'Only this page',
  link: 'A link in each page',
  rel: 'The Link header',
  page: 'A page number',
  offset: 'An offset',
  cursor: 'A cursor',
};
type Kind = keyof typeof KINDS;

interface Form {
  readonly kind: string;
  readonly parameter: string;
  readonly path: string;
  readonly inBody: boolean;
  readonly maxPages: string;
}

/** Sets `next` and `maxPages` by hand. */
@Component({
  selector: 'wq-paging-form',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './paging-form.component.html',
})
export class PagingFormComponent {
  /** What the form starts from while the query has no paging. */
  readonly guess = input<Paging>();
  readonly done = output();

  private readonly drafts = inject(DraftState);
  private readonly paging = computed((): Record<string, unknown> => {
    const next = this.drafts.current()?.next ?? this.guess();
    if (typeof next === 'string') return { link: '', path: next };
    return ɵisObject(next) ? next : {};
  });

  protected readonly kinds = Object.entries(KINDS);
  protected readonly form = linkedSignal((): Form => {
    const paging = this.paging();
    const kind = Object.keys(KINDS).find((name) => name in paging) ?? 'none';
    const text = (value: unknown): string => (typeof value === 'string' ? value : '');
    return {
      kind,
      parameter: kind === 'rel' ? '' : text(paging[kind]),
      path: text(paging['path']),
      inBody: paging['in'] === 'body',
      maxPages: String(this.drafts.current()?.maxPages ?? ''),
    };
  });
  protected readonly hasParameter = computed(() =>
    /^(?:page|offset|cursor)$/.test(this.form().kind),
  );
  protected readonly canBeInBody = computed(() => ɵisObject(this.drafts.current()?.body));

  protected edit(change: Partial<Form>): void {
    this.form.update((form) => ({ ...form, ...change }));
  }

  protected apply(event: Event): void {
    event.preventDefault();
    const { kind, parameter, path, inBody, maxPages } = this.form();
    // What the form has no field for stays, as long as the kind does.
    const kept = kind in this.paging() ? without(this.paging(), 'in') : {};
    const byParameter = { ...kept, [kind]: parameter.trim(), ...(inBody && { in: 'body' }) };
    const next = {
      none: undefined,
      link: path.trim(),
      rel: { rel: 'next', ...kept },
      page: byParameter,
      offset: byParameter,
      cursor: { ...byParameter, path: path.trim() },
    }[kind as Kind] as Paging | undefined;
    this.drafts.change((query) => ({
      ...without(query, 'next', 'maxPages'),
      ...(next && { next, ...(maxPages && { maxPages: Number(maxPages) }) }),
    }));
    this.done.emit();
  }
}
