import type { Call } from './call';
import { FILE_CALLS } from './file-calls';
import { PATH_CALLS } from './path-calls';
import { QUERY_CALLS } from './query-calls';
import { TOOLKIT_CALLS } from './toolkit-calls';

export const CALLS: Call[] = [...PATH_CALLS, ...FILE_CALLS, ...QUERY_CALLS, ...TOOLKIT_CALLS];
