import { ChangeDetectionStrategy, Component } from '@angular/core';
import { DirectiveExample } from './directive-example';
import { ExampleCard } from './example-card';
import { ResourceExample } from './resource-example';
import { ServiceExample } from './service-example';

@Component({
  selector: 'demo-examples-page',
  imports: [DirectiveExample, ExampleCard, ResourceExample, ServiceExample],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <demo-example-card
      name="service"
      heading="The service"
      about="One Observable for a whole chain of requests."
    >
      <demo-service-example />
    </demo-example-card>
    <demo-example-card
      name="directive"
      heading="The directive"
      about="A query in the template, with its state as signals."
    >
      <demo-directive-example />
    </demo-example-card>
    <demo-example-card
      name="resource"
      heading="The resource"
      about="It runs again when a signal changes. User input goes in vars."
    >
      <demo-resource-example />
    </demo-example-card>
  `,
})
export class ExamplesPage {}
