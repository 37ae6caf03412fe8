import { reportUncaught, tryCall } from '../core/internal/resources.js';

/** Calls a function where a throw would break the engine, and shows its error as uncaught. */
export function callAndReport(action: Function, self?: unknown, ...args: unknown[]): void {
  reportUncaught(tryCall(action, self, ...args));
}
