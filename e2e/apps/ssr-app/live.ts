import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { ApplicationRef, Component, afterNextRender, inject, signal } from '@angular/core';
import { Meta, provideClientHydration } from '@angular/platform-browser';
import {
  provideWizardQuery,
  queryResource,
  rowsResource,
  withCache,
  type RowsQuery,
  type WizardQueryOptions,
} from 'wizard-query';
import { signIn } from './app';

interface Step {
  query: RowsQuery;
  options?: WizardQueryOptions;
  /** With it the step is a `rowsResource`. */
  batch?: number;
}

/** One list for all renders, as an app's configuration is. */
export const liveProviders = [
  provideClientHydration(),
  provideHttpClient(withFetch(), withInterceptors([signIn])),
  provideWizardQuery({ keepPrevious: true }, withCache({ scope: () => null })),
];

/** Runs the steps that the page's `<meta name="live">` lists, each once the one before has ended. */
@Component({
  selector: 'app-root',
  template: `
    @for (result of results; track result) {
      <p>{{ result.value() }}{{ result.itemCount() ? ' of ' + result.itemCount() : '' }}</p>
    }
    <output>{{ state() }}</output>
  `,
})
export class Live {
  results: ReturnType<typeof start>[] = [];
  state = signal('rendered');

  constructor() {
    const listed = inject(Meta).getTag('name=live')?.content ?? '[]';
    for (const step of JSON.parse(decodeURIComponent(listed)) as Step[]) {
      const before = this.results.at(-1);
      this.results.push(start(step, () => !before || before.status() === 'resolved'));
    }
    const app = inject(ApplicationRef);
    afterNextRender(() => {
      const start = this.results.some((result) => result.isLoading()) ? 'loaded' : 'carried';
      void app.whenStable().then(() => this.state.set(start));
    });
  }
}

function start({ query, options, batch }: Step, isDue: () => boolean) {
  const source = () => (isDue() ? query : undefined);
  if (!batch) return queryResource<unknown>(source, options);
  const resource = rowsResource<unknown>(source, { ...options, batch });
  return { ...resource, value: resource.rows };
}
