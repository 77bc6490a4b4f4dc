import { Injectable, computed, effect, inject, signal } from '@angular/core';
import { RunState } from '../result/run-state';
import { Session } from '../source/session';
import { SourceState } from '../source/source-state';

/** Whether the Request panel is open, and which origin it is about. */
@Injectable()
export class RequestState {
  private readonly session = inject(Session);
  private readonly source = inject(SourceState);
  private readonly run = inject(RunState);
  private readonly refusal = computed(() =>
    [this.source.status().error, this.run.problem()].find((error) => error?.status === 401),
  );

  readonly isOpen = signal(false);
  /** That of the server that refused, which may lie behind a link, or else the source's. */
  readonly origin = computed(() => this.session.originOf(this.refusal()?.url ?? this.source.url()));

  constructor() {
    effect(() => {
      if (this.refusal()) this.isOpen.set(true);
    });
  }
}
