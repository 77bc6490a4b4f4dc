import { provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';

export const addToken: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { authorization: 'token' } }));

/** Sets up an app whose interceptor adds a token, and gives its mock server. */
export function setUpApp(...providers) {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(withInterceptors([addToken])),
      provideHttpClientTesting(),
      ...providers,
    ],
  });
  return TestBed.inject(HttpTestingController);
}

export function settle() {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Answers the one open request for a URL, and gives it. */
export async function answer(url: string, body: unknown, options = {}) {
  const pending = TestBed.inject(HttpTestingController).expectOne(url);
  pending.flush(
    Uint8Array.from(Buffer.from(typeof body === 'string' ? body : JSON.stringify(body))).buffer,
    options,
  );
  await settle();
  return pending.request;
}
