import { NgModule } from '@angular/core';
import { WizardQueryDirective } from './wizard-query.directive';

/**
 * The directive and the explorer, for an app with NgModules. It provides nothing, so a lazy route
 * that imports it keeps the app's interceptors.
 *
 * @example
 * NgModule({ declarations: [BookList], imports: [WizardQueryModule] })(BooksModule);
 */
@NgModule({ imports: [WizardQueryDirective], exports: [WizardQueryDirective] })
export class WizardQueryModule {}
