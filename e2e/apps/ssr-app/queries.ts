import { ApplicationRef, Component, afterNextRender, inject, signal } from '@angular/core';
import { Meta } from '@angular/platform-browser';
import { queryResource, type Query, type WizardQueryOptions } from 'wizard-query';

/** Runs the queries that the page's `<meta name="queries">` lists, each with its options. */
@Component({
  selector: 'app-root',
  template: `
    @for (result of results; track result) {
      <p>{{ result.value() ?? result.error()?.code }}</p>
    }
    <output>{{ state() }}</output>
  `,
})
export class Queries {
  listed = JSON.parse(decodeURIComponent(inject(Meta).getTag('name=queries')?.content ?? '[]'));
  results = (this.listed as [Query, WizardQueryOptions?][]).map(([query, options]) =>
    queryResource(() => query, options),
  );
  state = signal('rendered');

  constructor() {
    const app = inject(ApplicationRef);
    afterNextRender(() => {
      const start = this.results.some((result) => result.isLoading()) ? 'loaded' : 'carried';
      void app.whenStable().then(() => this.state.set(start));
    });
  }
}
