export { WizardQueryTesting, provideWizardQueryTesting } from './provide-wizard-query-testing';
