import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { queryResource } from 'wizard-query';
import { WizardQueryTesting, provideWizardQueryTesting } from 'wizard-query/testing';

@Component({ template: '{{ titles.value() }} {{ titles.warnings() }}' })
class Books {
  titles = queryResource(() => ({
    in: 'shelves.json',
    onError: 'skip',
    join: { '': { in: '', path: 'book' } },
  }));
}

it('answers a component from text, JSON and statuses, and lists the requests', async () => {
  TestBed.configureTestingModule({
    providers: [
      provideZonelessChangeDetection(),
      provideWizardQueryTesting({
        '/shelves.json': ['books.xml', 'http://other.test/a', 'locked', 'typo'],
        '/books.xml': '<?xml version="1.0" encoding="latin1"?><books><book>Émile</book></books>',
        'http://other.test/a': { book: 'Emma' },
        '/locked': 403,
      }),
    ],
  });
  const fixture = TestBed.createComponent(Books);
  await fixture.whenStable();
  expect(fixture.nativeElement.textContent).toMatch(
    /^Émile,Emma,, .*HTTP 403.*HTTP 404.*It has: \/shelves/,
  );
  expect(TestBed.inject(WizardQueryTesting).urls).toEqual([
    'shelves.json',
    '/books.xml',
    'http://other.test/a',
    '/locked',
    '/typo',
  ]);
});

it("leaves the app's own requests to its own backend", () => {
  TestBed.configureTestingModule({
    providers: [
      provideWizardQueryTesting({ '/a': 1 }),
      provideHttpClient(),
      provideHttpClientTesting(),
    ],
  });
  TestBed.inject(HttpClient).get('/a').subscribe();
  TestBed.inject(HttpTestingController).expectOne('/a');
  expect(TestBed.inject(WizardQueryTesting).requests).toEqual([]);
});
