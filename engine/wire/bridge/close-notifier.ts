import { runInMicrotask } from '../codec/reporter.js';
import { startTimeout } from './timers.js';

const RETRY_DELAY_MS = 1000;

/** The ports on which the latest bridge ended while it was being opened. */
const closedPorts = new WeakSet<object>();

/**
 * Returns a function that passes a reason to the user's `onClose`, in a microtask.
 *
 * An `onClose` may open a new bridge on the same port. If the port stays closed, that bridge ends at
 * once, and the endless chain of microtasks would freeze the page. So when this happens twice in a
 * row, we call `onClose` after a delay.
 */
export const createCloseNotifier =
  (port: object, onClose: (reason: string) => void) =>
  (reason: string, wasEverOpen: boolean): void => {
    const notify = (): void => onClose(reason);
    if (!wasEverOpen && closedPorts.has(port)) startTimeout(RETRY_DELAY_MS, notify);
    else runInMicrotask(notify);
    if (wasEverOpen) closedPorts.delete(port);
    else closedPorts.add(port);
  };
