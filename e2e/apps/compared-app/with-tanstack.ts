import { HttpClient } from '@angular/common/http';
import {
  ChangeDetectionStrategy,
  Component,
  Injectable,
  computed,
  inject,
  input,
} from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';
import {
  QueryClient,
  injectQuery,
  provideTanStackQuery,
  queryOptions,
} from '@tanstack/angular-query-experimental';
import { lastValueFrom } from 'rxjs';
import { Search, start } from './shell';

interface Link {
  url: string;
}
interface Berry {
  id: number;
  name: string;
  size: number;
  firmness: Link;
}

@Injectable({ providedIn: 'root' })
class Queries {
  private http = inject(HttpClient);
  private client = inject(QueryClient);

  // Each berry and firmness is a query, so that rows and the detail page share their requests.
  berry(url: string) {
    return queryOptions({
      queryKey: ['berry', url],
      queryFn: async () => {
        const { id, name, size, firmness } = await this.get<Berry>(url);
        const linked = await this.client.fetchQuery({
          queryKey: ['firmness', firmness.url],
          queryFn: () => this.get<{ name: string }>(firmness.url),
        });
        return { id, name, size, firmness: linked.name };
      },
    });
  }

  berries() {
    return queryOptions({
      queryKey: ['berries'],
      queryFn: async () => {
        const { results } = await this.get<{ results: Link[] }>('/api/v2/berry/');
        return Promise.all(results.map(({ url }) => this.client.fetchQuery(this.berry(url))));
      },
    });
  }

  private get<T>(url: string) {
    return lastValueFrom(this.http.get<T>(url));
  }
}

@Component({
  imports: [ReactiveFormsModule, RouterLink],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './list.html',
})
class List {
  private queries = inject(Queries);
  search = inject(Search);
  berries = injectQuery(() => this.queries.berries());
  rows = computed(() => {
    const { by, descending } = this.search.sort();
    return this.berries
      .data()
      ?.filter(({ name }) => name.includes(this.search.text()))
      .sort((a, b) => (a[by] < b[by] ? -1 : a[by] > b[by] ? 1 : 0) * (descending ? -1 : 1));
  });
  retry = () => this.berries.refetch();
}

@Component({ changeDetection: ChangeDetectionStrategy.OnPush, templateUrl: './detail.html' })
class Detail {
  private queries = inject(Queries);
  id = input.required<string>();
  query = injectQuery(() => this.queries.berry(`/api/v2/berry/${this.id()}/`));
  berry = computed(() => this.query.data());
}

start(List, Detail, [
  provideTanStackQuery(new QueryClient({ defaultOptions: { queries: { staleTime: 60_000 } } })),
]);
