import { WizardQueryError } from 'wizard-query/core';
import { startServer, type TestServer } from './test-server';

/** The `WizardQueryError` that a function throws. */
export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof WizardQueryError) return error;
    throw error;
  }
  throw new Error('Nothing was thrown.');
}

/** The `WizardQueryError` that a promise rejects with. */
export async function rejectionOf(promise: Promise<unknown>) {
  const [outcome] = await Promise.allSettled([promise]);
  return thrownBy(() => {
    if (outcome.status === 'rejected') throw outcome.reason;
  });
}

/** Gives a `startServer` whose servers close after each test. */
export function useServers(): typeof startServer {
  const open: TestServer[] = [];
  afterEach(() => Promise.all(open.splice(0).map((server) => server.close())));
  return async (...args) => {
    const server = await startServer(...args);
    open.push(server);
    return server;
  };
}

export function deepFreeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null)
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
