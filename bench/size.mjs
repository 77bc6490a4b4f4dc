import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildApp } from './build-app.mjs';
import { judge, report } from './measure.mjs';
import { costOfModules } from './modules.mjs';

const app = (imports, template, call) => `
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { WizardQueryDirective, WizardQueryModule, WizardQueryService } from 'wizard-query';

@Component({ selector: 'app-root', imports: [${imports}], template: '${template}' })
class App {
  value = signal<unknown>(0);
  constructor() { ${call}.subscribe((value) => this.value.set(value)); }
}
bootstrapApplication(App, { providers: [provideHttpClient()] });`;

const usingLibrary = [
  '<p [wizardQuery]="{ in: `a` }" (onQueryResult)="value.set($event)">{{ value() }}</p>',
  "inject(WizardQueryService).select('a', 'b')",
];
const APPS = {
  HttpClient: app(
    '',
    '<p [title]="value()" (click)="value.set($event)">{{ value() }}</p>',
    "inject(HttpClient).get('b')",
  ),
  'service and directive': app('WizardQueryDirective', ...usingLibrary),
  'the same through WizardQueryModule': app('WizardQueryModule', ...usingLibrary),
};

/** The gzipped kB of the scripts that an app loads at once. */
function firstLoad(source) {
  const folder = buildApp(source);
  const read = (name) => readFileSync(`${folder}/${name}`, 'utf8');
  const scripts = new Set(read('index.html').match(/[\w-]+\.js/g));
  for (const name of scripts)
    for (const [, imported] of read(name).matchAll(/(?:from|import)"\.\/([\w-]+\.js)"/g))
      scripts.add(imported);
  if ([...scripts].some((name) => read(name).includes('wq-explorer')))
    throw new Error('The explorer is in an app that does not use it.');
  return (
    [...scripts].reduce((total, name) => total + gzipSync(read(name), { level: 9 }).length, 0) /
    1000
  );
}

const sizes = Object.fromEntries(
  Object.entries(APPS).map(([name, source]) => [name, firstLoad(source)]),
);
report("An app's first load", sizes, 'kB gzipped');
judge('kB added by service and directive', sizes['service and directive'] - sizes.HttpClient, {
  atMost: 40,
});
report('What each part costs', await costOfModules(), 'kB gzipped, each by itself');
