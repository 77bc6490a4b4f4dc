// For the other entry points only. Names with `ɵ` are outside the compatibility promise.
export { REDIRECT_STATUSES as ɵREDIRECT_STATUSES } from './chain/fetcher';
export { runOnHost as ɵrunOnHost } from './chain/run';
export type { Host as ɵHost } from './chain/settings';
export { fetchTransport as ɵfetchTransport } from './chain/transport';
export { toTarget as ɵtoTarget, tryUrl as ɵtryUrl } from './chain/urls';
export { messageOf as ɵmessageOf } from './error';
export { limitError as ɵlimitError } from './limits';
export { isList as ɵisList, isObject as ɵisObject } from './objects';
export { compileHandler as ɵcompileHandler } from './path/expression/compile-handler';
