import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { ApplicationRef, provideZonelessChangeDetection, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideWizardQuery, queryResource, rowsResource, withCache } from 'wizard-query';
import { WizardQueryTesting, provideWizardQueryTesting } from 'wizard-query/testing';

export const stable = () => (TestBed.tick(), TestBed.inject(ApplicationRef).whenStable());
export const create = (make) => TestBed.runInInjectionContext(make);

/** Both resources, each with `shown()` for its list. */
export const RESOURCES = [
  ['queryResource', (...args) => create(() => withShown(queryResource(...args), 'value'))],
  ['rowsResource', (...args) => create(() => withShown(rowsResource(...args), 'rows'))],
];

function withShown(resource, name) {
  return { ...resource, shown: () => resource[name]() ?? [] };
}

/** An app on some files. `asked()` gives the URLs since it was last called. With `cache: null` it has none. */
export function liveApp(
  files,
  { options = { keepPrevious: true }, cache = {}, interceptors = [] } = {},
) {
  const user = signal('first');
  TestBed.configureTestingModule({
    providers: [
      provideZonelessChangeDetection(),
      provideHttpClient(withInterceptors(interceptors)),
      provideWizardQueryTesting(files),
      provideWizardQuery(
        { retries: 0, ...options },
        ...(cache ? [withCache({ scope: user, ...cache })] : []),
      ),
    ],
  });
  const testing = TestBed.inject(WizardQueryTesting);
  const asked = () => testing.requests.splice(0).map(({ urlWithParams }) => urlWithParams);
  return { user, files: testing.files, asked };
}
