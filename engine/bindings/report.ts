import { tryCall } from '../core/internal/resources.js';

/** Calls an action where a throw would break the engine, and reports its error as uncaught. */
export function callAndReport(action: Function, self?: unknown, ...args: unknown[]): void {
  const errors = tryCall(action, self, ...args);
  if (errors) (globalThis.reportError ?? console.error)(errors[0]);
}
