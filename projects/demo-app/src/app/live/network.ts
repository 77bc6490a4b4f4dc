import { HttpErrorResponse, type HttpInterceptorFn } from '@angular/common/http';
import { Injectable, inject, signal } from '@angular/core';
import { throwError } from 'rxjs';

/** Counts the screen's requests, and fails them on demand, as a static site never would. */
@Injectable()
export class Network {
  readonly requests = signal(0);
  readonly isDown = signal(false);
}

export const watchNetwork: HttpInterceptorFn = (request, next) => {
  const network = inject(Network);
  network.requests.update((count) => count + 1);
  return network.isDown()
    ? throwError(() => new HttpErrorResponse({ status: 500, url: request.url }))
    : next(request);
};
