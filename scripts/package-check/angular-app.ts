import { Component } from '@angular/core';
import { WizardQueryModule, type Query } from 'wizard-query';

@Component({
  selector: 'app-root',
  imports: [WizardQueryModule],
  template: `
    <output [wizardQuery]="query" #q="wizardQuery">{{ q.result() ?? q.error()?.message }}</output>
    <wizard-query [queryInfo]="query" />
  `,
})
export class App {
  readonly query: Query = { in: 'list.xml', path: 'part', join: { part: { in: '', path: 'v' } } };
}
