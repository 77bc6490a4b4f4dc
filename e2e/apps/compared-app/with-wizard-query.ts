import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';
import { provideWizardQuery, queryResource, withCache } from 'wizard-query';
import { Search, start } from './shell';

@Component({
  imports: [ReactiveFormsModule, RouterLink],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './list.html',
})
class List {
  search = inject(Search);
  berries = queryResource(() => ({
    in: '/api/v2/berry/',
    rows: 'results',
    fields: {
      id: 'url -> id',
      name: 'name',
      size: 'url -> size',
      firmness: 'url -> firmness.url -> name',
    },
    where: '@.name.includes($text)',
    vars: { text: this.search.text() },
    orderBy: `${this.search.sort().by} ${this.search.sort().descending ? '~DESC' : '~ASC'}`,
  }));
  rows = this.berries.value;
  retry = () => this.berries.retry();
}

@Component({ changeDetection: ChangeDetectionStrategy.OnPush, templateUrl: './detail.html' })
class Detail {
  id = input.required<string>();
  berry = queryResource(() => ({
    in: `/api/v2/berry/${this.id()}/`,
    fields: { name: 'name', size: 'size', firmness: 'firmness.url -> name' },
  })).value;
}

start(List, Detail, [provideWizardQuery({ keepPrevious: true }, withCache({ scope: () => null }))]);
