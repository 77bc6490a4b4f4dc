import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { Live, liveProviders } from './live';

export function renderLive(document: string, url: string) {
  const providers = [liveProviders, provideServerRendering()];
  return renderApplication((context) => bootstrapApplication(Live, { providers }, context), {
    document,
    url,
    allowedHosts: ['127.0.0.1'],
  });
}
