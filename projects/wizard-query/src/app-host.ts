import { PlatformLocation, isPlatformServer } from '@angular/common';
import { DOCUMENT, PLATFORM_ID, inject } from '@angular/core';
import { ɵtryUrl, type ɵHost } from 'wizard-query/core';

/** Gives a function that tells where the app runs now. Its address changes as it navigates. */
export function injectAppHost(): () => ɵHost {
  const document = inject(DOCUMENT);
  if (!isPlatformServer(inject(PLATFORM_ID)))
    return () => ({ inBrowser: true, appUrl: document.baseURI });
  const location = inject(PlatformLocation);
  return () => ({
    inBrowser: false,
    appUrl: ɵtryUrl(location.getBaseHrefFromDOM() || '', location.href)?.href,
  });
}
