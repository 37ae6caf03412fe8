import { reportUncaught, tryCall } from '../core/internal/resources.js';

/**
 * Calls a function, and reports any error from it as uncaught. Use this where a thrown error would
 * break the engine.
 */
export function callAndReport(action: Function, self?: unknown, ...args: unknown[]): void {
  reportUncaught(tryCall(action, self, ...args));
}
