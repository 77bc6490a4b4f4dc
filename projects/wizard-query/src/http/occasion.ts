import { Injectable } from '@angular/core';
import type { ɵObserver } from 'wizard-query/core';
import type { Exchange } from './exchange';
import { SharedRequests, now } from './shared-requests';

/** The key under which options carry an `Occasion`, past the service's public signature. */
export const OCCASION = /* @__PURE__ */ Symbol('occasion');

/** Why a run was started, which decides whose requests it may share. */
export interface Occasion {
  /** The requests of the runs that one pass of change detection started. */
  readonly pass?: SharedRequests<Exchange>;
  /** For a rerun: it joins no request from before this mark. */
  readonly notBefore?: number;
  /** Set by a server render: whether Angular's rule let every answer into the page. */
  isInPage?: boolean;
  readonly cacheUse?: ɵObserver['cacheUse'];
}

/** Groups the resources and directives that start together, and so see the same state of the app. */
@Injectable({ providedIn: 'root' })
export class Passes {
  private current: { members: Set<object>; first: Occasion; again: Occasion } | undefined;

  enter(member: object, isRerun: boolean): Occasion {
    if (!this.current || this.current.members.has(member)) {
      this.current = {
        members: new Set(),
        first: { pass: new SharedRequests() },
        again: { pass: new SharedRequests(), notBefore: now() },
      };
      queueMicrotask(() => this.end());
    }
    this.current.members.add(member);
    return { ...(isRerun ? this.current.again : this.current.first) };
  }

  end(): void {
    this.current = undefined;
  }
}
