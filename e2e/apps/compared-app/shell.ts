import { provideHttpClient, withFetch } from '@angular/common/http';
import {
  ChangeDetectionStrategy,
  Component,
  Injectable,
  signal,
  type ApplicationConfig,
  type Type,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { FormControl } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  RouterLink,
  RouterOutlet,
  provideRouter,
  withComponentInputBinding,
} from '@angular/router';

// All that the benchmark's two versions of the screen have in common, besides their templates.

type Column = 'name' | 'size' | 'firmness';

@Injectable({ providedIn: 'root' })
export class Search {
  readonly columns: Column[] = ['name', 'size', 'firmness'];
  readonly field = new FormControl('', { nonNullable: true });
  readonly text = toSignal(this.field.valueChanges, { initialValue: '' });
  readonly sort = signal({ by: 'name' as Column, descending: false });

  sortBy(by: Column) {
    this.sort.update((sort) => ({ by, descending: sort.by === by && !sort.descending }));
  }
}

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<nav><a routerLink="/berries">Berries</a></nav><router-outlet />',
})
class Root {}

export function start(
  list: Type<unknown>,
  detail: Type<unknown>,
  library: ApplicationConfig['providers'],
) {
  const routes = [
    { path: 'berries', component: list },
    { path: 'berries/:id', component: detail },
  ];
  return bootstrapApplication(Root, {
    providers: [
      provideRouter(routes, withComponentInputBinding()),
      provideHttpClient(withFetch()),
      library,
    ],
  });
}
