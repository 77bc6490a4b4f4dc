import { Component, signal } from '@angular/core';
import { RouterLink } from '@angular/router';
import { queryResource } from 'wizard-query';
import { chosenResource } from './chosen-resource';
import { RowsView } from './rows-view';
import { SETTING } from './setting';

const text = signal('');
const firmness = signal('');
const orderBy = signal('name');

@Component({
  selector: 'app-berries',
  imports: [RowsView],
  template: '<app-rows [of]="berries" />',
})
class Berries {
  berries = chosenResource(() => ({
    in: '/api/v2/berry/',
    rows: 'results',
    fields: { name: 'name', size: 'url -> size', firmness: 'url -> firmness.url -> name' },
    where: ['@.name.includes($text)', ...(firmness() ? ['@.firmness == $firmness'] : [])],
    vars: { text: text(), firmness: firmness() },
    orderBy: orderBy(),
    onError: SETTING.onError,
  }));
}

@Component({
  imports: [Berries, RouterLink],
  template: `
    <input #t aria-label="Search" [value]="text()" (input)="text.set(t.value)" />
    <input #f aria-label="Firmness" [value]="firmness()" (input)="firmness.set(f.value)" />
    <button (click)="orderBy.set('size ~DESC')">Largest first</button>
    <button (click)="hasSecond.set(true)">Second widget</button>
    <a routerLink="/detail">Detail</a>
    <app-berries />
    @if (hasSecond()) {
      <app-berries />
    }
  `,
})
export class ListPage {
  text = text;
  firmness = firmness;
  orderBy = orderBy;
  hasSecond = signal(false);
}

@Component({ template: '<h1>{{ firmness.value() }}</h1>' })
export class DetailPage {
  firmness = queryResource(() => ({
    in: '/api/v2/berry/1/',
    fields: { name: 'firmness.url -> name' },
    finish: 'name',
  }));
}
