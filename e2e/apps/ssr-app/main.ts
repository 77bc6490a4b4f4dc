import { bootstrapApplication } from '@angular/platform-browser';
import { App, providers } from './app';
import { Live, liveProviders } from './live';
import { Queries } from './queries';

const has = (name: string) => document.querySelector(`meta[name=${name}]`);

if (has('live')) bootstrapApplication(Live, { providers: liveProviders });
else bootstrapApplication(has('queries') ? Queries : App, { providers });
