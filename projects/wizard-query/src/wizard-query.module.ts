import { NgModule } from '@angular/core';
import { WizardQueryComponent } from './explorer/wizard-query.component';
import { WizardQueryDirective } from './wizard-query.directive';

/**
 * The directive and the explorer, for an app with NgModules. It provides nothing, so a lazy route
 * that imports it keeps the app's interceptors.
 *
 * @example
 * const metadata: NgModule = { declarations: [BookList], imports: [WizardQueryModule] };
 */
@NgModule({
  imports: [WizardQueryComponent, WizardQueryDirective],
  exports: [WizardQueryComponent, WizardQueryDirective],
})
export class WizardQueryModule {}
