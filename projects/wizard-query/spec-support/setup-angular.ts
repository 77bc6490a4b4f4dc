import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';

const warn = console.warn;
// Angular's notice that zone.js is loaded though unused.
console.warn = (message, ...rest) => String(message).includes('NG0914') || warn(message, ...rest);

// zone.js is loaded, and each test chooses whether Angular uses it.
setupZoneTestEnv({ errorOnUnknownElements: true, errorOnUnknownProperties: true });
