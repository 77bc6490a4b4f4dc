/* eslint-disable @typescript-eslint/no-explicit-any, @angular-eslint/prefer-inject -- the style of its day */
// Written the way apps used @sedeh/wizard-query 3. Only the import names the new package.
import { CommonModule } from '@angular/common';
import { Component, NgModule, OnInit } from '@angular/core';
import { RouterModule } from '@angular/router';
import { WizardQueryModule, WizardQueryService, clauseEvaluator } from 'wizard-query';

@Component({
  selector: 'app-legacy',
  standalone: false,
  template: `
    <div
      [wizardQuery]="chain"
      (onQueryResult)="names = $event"
      (onQueryError)="error = $event"
    ></div>
    <div [wizardQuery]="missing" (onQueryError)="error = $event"></div>
    <pre id="directive">{{ names | json }}</pre>
    <pre id="service">{{ results | json }}</pre>
    <p id="error">{{ error?.status }}</p>
    <wizard-query [queryInfo]="list"></wizard-query>
  `,
})
export class LegacyComponent implements OnInit {
  chain = { path: 'partner', in: 'market.xml', join: { partner: { path: 'name' } } };
  missing = { path: '', in: 'missing.xml' };
  list = [{ path: 'market.name', in: 'market.xml', deepXml: false }];
  names: string[] = [];
  results: any = {};
  error: any;

  constructor(private wizardService: WizardQueryService) {
    wizardService.SERVICE_PATH = '/data/';
    wizardService.logEnabled = true;
  }

  ngOnInit() {
    const shout: clauseEvaluator = (node, path, value) => value.toUpperCase();
    this.wizardService.select('books.book.title', 'books/a.xml', false, this.webOnly).subscribe(
      (success) => {
        if (success) this.results.select = success;
      },
      (error) => (this.error = error),
    );
    this.wizardService
      .arraySelect(
        [
          { path: 'market.name', in: 'market.xml' },
          { path: 'books.book.title', in: 'books/a.xml' },
        ],
        shout,
      )
      .subscribe(
        (success) => (this.results.arraySelect = success),
        (error) => (this.error = error),
      );
    this.wizardService
      .chainSelect({
        path: 'books',
        in: 'market.xml',
        join: {
          books: { path: ['book.title', 'book.category'], in: 'books/', handler: this.webOnly },
        },
      })
      .subscribe(
        (success) => (this.results.chainSelect = success[0]['book.title']),
        (error) => (this.error = error),
      );
  }

  private webOnly(node: any, path: string, value: any) {
    return node.category === 'WEB' ? value : undefined;
  }
}

@NgModule({
  declarations: [LegacyComponent],
  imports: [
    CommonModule,
    WizardQueryModule,
    RouterModule.forChild([{ path: '', component: LegacyComponent }]),
  ],
})
export class LegacyModule {}
