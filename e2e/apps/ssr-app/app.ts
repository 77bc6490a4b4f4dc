import {
  provideHttpClient,
  withFetch,
  withInterceptors,
  type HttpInterceptorFn,
} from '@angular/common/http';
import { ApplicationRef, Component, afterNextRender, inject, signal } from '@angular/core';
import { provideClientHydration } from '@angular/platform-browser';
import {
  WizardQueryDirective,
  provideWizardQuery,
  queryResource,
  rowsResource,
} from 'wizard-query';

export const signIn: HttpInterceptorFn = (request, next) =>
  next(
    request.url.includes('private')
      ? request.clone({ setHeaders: { authorization: 'token' } })
      : request,
  );

export const providers = [
  provideClientHydration(),
  provideHttpClient(withFetch(), withInterceptors([signIn])),
  provideWizardQuery({ allowOrigins: '*' }),
];

@Component({
  selector: 'app-root',
  imports: [WizardQueryDirective],
  template: `
    <p id="chain" [wizardQuery]="chain" #q="wizardQuery">{{ q.result() ?? q.error()?.message }}</p>
    @if (names.isLoading()) {
      <p>Loading</p>
    } @else {
      @for (name of names.value(); track name) {
        <p class="kept">{{ name.text }}</p>
      }
    }
    @for (row of list.rows(); track row) {
      <p class="row">{{ row.n }}</p>
    }
    @if (list.hasMore() && !list.isLoading()) {
      <p><button (click)="list.loadMore()">More</button></p>
    }
    <p id="private">{{ secret.value()?.length }}</p>
    <p id="state">{{ state() }}</p>
  `,
})
export class App {
  chain = { in: 'start', path: 'to', join: { to: { in: '', path: 'name' } } };
  names = queryResource<{ text: string }[]>(() => ({ in: '/names.xml', path: 'name' }));
  list = rowsResource(() => ({ in: '/rows', next: { page: 'p' }, rows: '', fields: { n: 'n' } }), {
    batch: 2,
  });
  secret = queryResource<string>(() => ({ in: '/private.json', path: 'secret' }));
  state = signal('rendered');

  constructor() {
    const app = inject(ApplicationRef);
    afterNextRender(() => app.whenStable().then(() => this.state.set('hydrated')));
  }
}
