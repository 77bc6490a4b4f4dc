import { functionNames } from './expression/compile-call';
import type { PathFunctions } from './expression/context';
import { METHOD_NAMES } from './expression/methods';
import { COMMANDS } from './wizard/parse-wizard-path';

/** The names that a wizard path knows, for completion. */
export function vocabulary(
  functions: PathFunctions = {},
): Record<'steps' | 'functions' | 'methods', string[]> {
  return { steps: COMMANDS, functions: functionNames({ functions }), methods: [...METHOD_NAMES] };
}
