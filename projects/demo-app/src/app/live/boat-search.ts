import { Injectable, computed, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { NonNullableFormBuilder } from '@angular/forms';
import { map } from 'rxjs';

/** The search and the sort. They outlive the list, and so are there on the way back to it. */
@Injectable()
export class BoatSearch {
  readonly form = inject(NonNullableFormBuilder).group({ text: '', kind: '' });
  readonly terms = toSignal(this.form.valueChanges.pipe(map(() => this.form.getRawValue())), {
    initialValue: this.form.getRawValue(),
  });
  readonly orderBy = computed(() => `${this.column()} ${this.isDescending() ? '~DESC' : '~ASC'}`);

  private readonly column = signal('name');
  private readonly isDescending = signal(false);

  directionOf(column: string): 'ascending' | 'descending' | null {
    if (column !== this.column()) return null;
    return this.isDescending() ? 'descending' : 'ascending';
  }

  sortBy(column: string): void {
    this.isDescending.set(this.directionOf(column) === 'ascending');
    this.column.set(column);
  }
}
