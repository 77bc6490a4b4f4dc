import { renderApplication } from '@angular/platform-server';
import bootstrap from './main.server';

export function render(document: string, url: string) {
  return renderApplication(bootstrap, { document, url, allowedHosts: ['127.0.0.1'] });
}

export { renderChain } from './render-chain';
export { renderLive } from './render-live';
export { renderQueries } from './render-queries';
