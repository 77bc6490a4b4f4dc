import { Injectable, inject, signal } from '@angular/core';
import { map, type Observable } from 'rxjs';
import {
  WizardQueryError,
  ɵfetchTransport,
  ɵoriginsOf,
  type QueryResult,
  type RunOptions,
  type ɵDocumentStore,
  type ɵObserver,
  type ɵPlace,
} from 'wizard-query/core';
import { OCCASION } from '../../http/occasion';
import { now } from '../../http/shared-requests';
import { QueryRunner } from '../../query-runner';
import { WizardQueryService } from '../../wizard-query.service';
import { queriesOf, type Draft } from '../draft/query-json';
import { LOCAL_BASE, fileNameOf, urlOfFile, withLocalFiles } from './local-files';

export interface Traced extends QueryResult {
  readonly answer: ɵPlace;
}

/** What all of one explorer's runs have in common: loaded documents, local files and trust. */
@Injectable()
export class Session {
  private readonly runner = inject(QueryRunner);
  private readonly service = inject(WizardQueryService);
  private store: ɵDocumentStore = new Map();
  private forgottenAt = now();
  private writtenOrigins: string[] = [];
  /** Origins that the user typed. They stay untrusted even if the app passes them back in. */
  private readonly typedOrigins = new Set<string>();

  readonly files = signal<ReadonlyMap<string, File>>(new Map());
  /** Goes up when documents are to be loaded anew. */
  readonly generation = signal(0);

  trustOriginsOf(query: unknown): void {
    this.writtenOrigins = this.originsOf(query).filter((origin) => !this.typedOrigins.has(origin));
  }

  noteTyped(query: unknown): void {
    for (const origin of this.originsOf(query))
      if (!this.writtenOrigins.includes(origin)) this.typedOrigins.add(origin);
  }

  addFiles(added: readonly File[]): void {
    this.files.update(
      (files) => new Map([...files, ...added.map((file) => [file.name, file] as const)]),
    );
    this.forgetAll();
  }

  forgetAll(): void {
    this.store = new Map();
    this.forgottenAt = now();
    this.generation.update((count) => count + 1);
  }

  forgetFailures(): void {
    for (const [url, { answer }] of this.store)
      if (answer instanceof WizardQueryError) this.store.delete(url);
  }

  /** Whether a local file of this name was read, or linked to in vain. */
  wasAskedFor(name: string): boolean {
    return [...this.store.keys()].some(
      (url) => url.startsWith(LOCAL_BASE) && fileNameOf(url) === name,
    );
  }

  isLocal(url: unknown): boolean {
    if (typeof url !== 'string') return false;
    const name = fileNameOf(url);
    return (
      url.startsWith(LOCAL_BASE) ||
      (this.files().has(name) && url.split('#')[0] === urlOfFile(name))
    );
  }

  /** A URL as it is worth showing: without the app's own address. */
  shorten(text: string): string {
    const base = this.runner.host().appUrl?.replace(/[^/]*(?:[?#].*)?$/, '');
    return [LOCAL_BASE, base].reduce<string>(
      (short, prefix) => (prefix ? short.replaceAll(prefix, '') : short),
      text,
    );
  }

  run(query: Draft, options: RunOptions = {}, hooks: ɵObserver = {}): Observable<Traced> {
    let answer: ɵPlace = { value: undefined };
    const fresh = { [OCCASION]: { notBefore: this.forgottenAt } };
    const local: RunOptions = queriesOf(query).some((each) => this.isLocal(each.in))
      ? {
          baseUrl: LOCAL_BASE,
          servicePath: '',
          proxy: (url) => url,
          transport: withLocalFiles(
            this.files(),
            this.runner.engineOptions(fresh).transport ?? ɵfetchTransport,
          ),
        }
      : {};
    const observer = {
      ...hooks,
      store: this.store,
      onAnswer: (place: ɵPlace) => (answer = place),
    };
    return this.runner
      .run(
        query,
        {
          servicePath: this.service.SERVICE_PATH || undefined,
          trace: true,
          ...fresh,
          ...local,
          ...options,
        },
        { writtenOrigins: this.writtenOrigins, observer },
      )
      .pipe(map((result) => ({ ...result, answer })));
  }

  private originsOf(query: unknown): string[] {
    return ɵoriginsOf(query, this.runner.host().appUrl);
  }
}
