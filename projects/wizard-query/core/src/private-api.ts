// For the other entry points only. Names with `ɵ` are outside the compatibility promise.
export { REDIRECT_STATUSES as ɵREDIRECT_STATUSES } from './chain/fetcher';
export { rootOf as ɵrootOf } from './chain/links';
export type { DocumentStore as ɵDocumentStore } from './chain/loader';
export { originsOf as ɵoriginsOf } from './chain/origin-policy';
export { runOnHost as ɵrunOnHost } from './chain/run';
export type { Host as ɵHost } from './chain/settings';
export { trailTo as ɵtrailTo, type Stop as ɵStop } from './chain/trail';
export { fetchTransport as ɵfetchTransport } from './chain/transport';
export { tryUrl as ɵtryUrl } from './chain/urls';
export { limitError as ɵlimitError } from './limits';
export { isList as ɵisList, isObject as ɵisObject, ownValue as ɵownValue } from './objects';
export {
  compileProgram as ɵcompileProgram,
  syntaxOf as ɵsyntaxOf,
  toSource as ɵtoSource,
} from './path/compile';
export { functionNames as ɵfunctionNames } from './path/expression/compile-call';
export { compileHandler as ɵcompileHandler } from './path/expression/compile-handler';
export { METHOD_NAMES as ɵMETHOD_NAMES } from './path/expression/methods';
export { quoteKey as ɵquoteKey } from './path/location';
export { sortedPositions as ɵsortedPositions } from './path/order';
export type { Place as ɵPlace } from './path/place';
export type { Selection as ɵSelection } from './path/selection';
export { toNumber as ɵtoNumber, toText as ɵtoText } from './path/values';
export { COMMANDS as ɵCOMMANDS } from './path/wizard/parse-wizard-path';
export { schemaError as ɵschemaError } from './chain/schema';
export { messageOf as ɵmessageOf } from './error';
export {
  isMissing as ɵisMissing,
  setOwn as ɵsetOwn,
  toList as ɵtoList,
  typeOf as ɵtypeOf,
  type JsonObject as ɵJsonObject,
} from './objects';
export {
  COMPARISONS as ɵCOMPARISONS,
  compareAlike as ɵcompareAlike,
  looseEquals as ɵlooseEquals,
} from './path/compare';

export { EqualityIndex as ɵEqualityIndex, equalityKey as ɵequalityKey } from './path/hash';
export { guarded as ɵguarded } from './path/program';
export {
  compileComparison as ɵcompileComparison,
  compileReader as ɵcompileReader,
  type Reader as ɵReader,
} from './path/reader';
export { Scanner as ɵScanner, MAX_LEVELS as ɵMAX_LEVELS } from './path/scanner';
export { compileTargets as ɵcompileTargets, splitAtKeys as ɵsplitAtKeys } from './path/targets';
export { toLongInteger as ɵtoLongInteger, unwrapText as ɵunwrapText } from './path/values';
export {
  AGGREGATES as ɵAGGREGATES,
  aggregateInput as ɵaggregateInput,
  distinctPositions as ɵdistinctPositions,
  groupPositions as ɵgroupPositions,
} from './path/wizard/whole-steps';
export { suggest as ɵsuggest } from './suggest';
export { checkFields as ɵcheckFields, invalidQuery as ɵinvalidQuery } from './check-fields';
