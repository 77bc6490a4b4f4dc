import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import type { ErrorCode, WizardQueryError } from 'wizard-query/core';
import { Session } from '../source/session';
import { inControlTerms } from './control-terms';

export type Problem = Pick<WizardQueryError, 'code' | 'message'>;

const HEADLINES: Record<ErrorCode, string> = {
  syntax: 'The query has a syntax error',
  'invalid-query': 'The query is not valid',
  'not-found': 'Nothing found',
  http: 'A file could not be loaded',
  network: 'A server could not be reached',
  timeout: 'A server took too long',
  parse: 'A file could not be read',
  blocked: 'A link was not followed',
  limit: 'A limit was reached',
  handler: 'A handler failed',
  schema: 'The result does not fit its schema',
};

/** An error with its cause, and the buttons that lead out of it. */
@Component({
  selector: 'wq-problem',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div role="alert">
      <strong>{{ headlines[problem().code] }}</strong>
      <p>{{ session.shorten(inControlTerms(problem().message)) }}</p>
    </div>
    <div class="wq-actions"><ng-content /></div>
  `,
  host: { class: 'wq-problem' },
})
export class ProblemComponent {
  readonly problem = input.required<Problem>();
  protected readonly session = inject(Session);
  protected readonly inControlTerms = inControlTerms;
  protected readonly headlines = HEADLINES;
}
