import {
  ChangeDetectionStrategy,
  Component,
  NgModule,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { WizardQueryDirective, WizardQueryModule, queryResource } from 'wizard-query';
import { answer, setUpApp, settle } from '../spec-support/angular-helpers';

const template = `
  <p [wizardQuery]="query()" #q="wizardQuery" (onQueryResult)="results.push($event)" (onQueryError)="errors.push($event.code)"
    (onQueryProgress)="progress = $event">{{ q.isLoading() ? 'loading' : (q.error()?.code ?? q.result()) }}</p>
  @for (copy of copies(); track $index) { <i [wizardQuery]="query()" #c="wizardQuery">{{ c.result() }}</i> }`;

class Host {
  query = signal(undefined);
  copies = signal([]);
  results = [];
  errors = [];
  progress;
}

@Component({
  selector: 'standalone-host',
  template,
  imports: [WizardQueryDirective],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class StandaloneHost extends Host {}

@Component({ selector: 'module-host', template, standalone: false })
class ModuleHost extends Host {}

@NgModule({ declarations: [ModuleHost], imports: [WizardQueryModule] })
class HostModule {}

describe.each([
  ['standalone, without zone.js', StandaloneHost, provideZonelessChangeDetection],
  ['standalone, with zone.js', StandaloneHost, provideZoneChangeDetection],
  ['in an NgModule, without zone.js', ModuleHost, provideZonelessChangeDetection],
  ['in an NgModule, with zone.js', ModuleHost, provideZoneChangeDetection],
])('%s', (_, hostType, provideChangeDetection) => {
  async function start() {
    TestBed.configureTestingModule({ imports: [HostModule] });
    const http = setUpApp(provideChangeDetection());
    const fixture = TestBed.createComponent(hostType);
    fixture.autoDetectChanges();
    await settle();
    const host = fixture.componentInstance;
    const ask = (query) => {
      host.query.set(query);
      fixture.detectChanges();
    };
    const text = async () => {
      await fixture.whenStable();
      return fixture.nativeElement.textContent;
    };
    return { http, fixture, host, ask, text };
  }

  it('emits undefined for no query, then shows a result with its skipped links', async () => {
    const { fixture, host, ask, text } = await start();
    ask({ in: '/list', onError: 'skip', join: { '': { in: '', path: 'n' } } });
    expect(fixture.nativeElement.textContent).toBe('loading');
    await answer('/list', ['a', 'ftp://x/b']);
    await answer('/a', { n: 7 });
    expect(await text()).toBe('7,');
    expect(host).toMatchObject({
      results: [undefined, [7, null]],
      errors: ['blocked'],
      progress: { loaded: 2, pending: 0, failed: 1 },
    });
  });

  it('reports a bad query', async () => {
    const { host, ask, text } = await start();
    ask([{ in: '/a', path: 'a[' }]);
    expect(await text()).toBe('syntax');
    expect(host.errors).toEqual(['syntax']);
  });

  it('cancels for a new query and on destroy', async () => {
    const { http, fixture, ask } = await start();
    ask({ in: '/a' });
    const stale = http.expectOne('/a');
    ask({ in: '/b' });
    const current = http.expectOne('/b');
    expect([stale.cancelled, current.cancelled]).toEqual([true, false]);
    fixture.destroy();
    expect(current.cancelled).toBe(true);
  });

  it('makes one request for fifty directives', async () => {
    const { host, ask, text } = await start();
    host.copies.set(Array(49).fill(0));
    ask({ in: '/a', path: 'n' });
    await answer('/a', { n: 'x' });
    expect(await text()).toBe('x'.repeat(50));
  });
});

it('queryResource follows its signals, and keeps its value while it reloads', async () => {
  setUpApp(provideZonelessChangeDetection());
  const url = signal('/a');
  const resource = TestBed.runInInjectionContext(() =>
    queryResource(() => (url() ? { in: url(), path: 'n' } : undefined)),
  );
  const state = () => [resource.isLoading(), resource.value(), resource.error()?.code];
  expect(state()).toEqual([true, undefined, undefined]);
  TestBed.tick();
  await answer('/a', '{"n":1,}');
  expect(state()).toEqual([false, 1, undefined]);
  expect(resource.warnings()).toHaveLength(1);
  expect(resource.progress()).toEqual({ loaded: 1, pending: 0, failed: 0 });

  resource.reload();
  expect(state()).toEqual([true, 1, undefined]);
  TestBed.tick();
  await answer('/a', {});
  expect(state()).toEqual([false, undefined, 'not-found']);

  url.set('');
  expect(state()).toEqual([false, undefined, undefined]);
});
