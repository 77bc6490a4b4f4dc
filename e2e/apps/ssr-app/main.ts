import { bootstrapApplication } from '@angular/platform-browser';
import { App, providers } from './app';
import { Queries } from './queries';

bootstrapApplication(document.querySelector('meta[name=queries]') ? Queries : App, { providers });
