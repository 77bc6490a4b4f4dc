export { WizardQueryError } from 'wizard-query/core';
export type {
  CompiledPath,
  DocumentInfo,
  ErrorCode,
  ErrorDetails,
  Format,
  Join,
  Limits,
  Location,
  Match,
  ParseOptions,
  ParsedDocument,
  PathFunctions,
  PathOptions,
  Progress,
  Query,
  QueryResult,
  RunOptions,
  SchemaResult,
  StandardSchema,
  Transport,
  TransportRequest,
  TransportResponse,
  Untyped,
  ValueSource,
} from 'wizard-query/core';

export { WizardQueryComponent } from './explorer/wizard-query.component';
export { WIZARD_QUERY_REQUEST, type WizardQueryOptions } from './options';
export { provideWizardQuery } from './provide-wizard-query';
export { queryResource, type QueryResource } from './query-resource';
export { WizardQueryDirective } from './wizard-query.directive';
export { WizardQueryService, type clauseEvaluator } from './wizard-query.service';
export { WizardQueryModule } from './wizard-query.module';

// For `wizard-query/testing` only.
export { STAND_IN as ɵSTAND_IN } from './http/backend';
