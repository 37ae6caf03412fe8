import { assertArgument, isFunction } from '../../core/internal/checks.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { CallSiteProbe } from '../shared/call-site-probe.js';
import { LeakTracker, type Leftover } from './leak-tracker.js';

function throwIfAnyLeft(leftovers: readonly Leftover[]): void {
  if (leftovers.length === 0) return;
  const counts = new Map<string, number>();
  for (const { _description: description, _site: site = 'an unknown line' } of leftovers) {
    // Not "at": test runners would take the line for a frame of this error's own stack.
    const entry = `${description}\n      made by ${site}`;
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  const entries = [...counts].map(([entry, count]) => `  ${count} × ${entry}`);
  throw new Error([`Knell found ${leftovers.length} left on the bus:`, ...entries].join('\n'));
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isFunction((value as PromiseLike<unknown> | undefined)?.then);

/** Awaits an action, and rejects if it left subscriptions, timers, scripts or retained events. */
export function assertNoLeaks<Result>(
  bus: EventBus,
  action: () => PromiseLike<Result>,
): Promise<Result>;
/**
 * Runs an action, and throws if it left subscriptions, timers, scripts or retained events, paused or
 * not. The error names each, with the line that made it.
 *
 * @example
 * assertNoLeaks(bus, () => {
 *   const level = new Level(bus);
 *   advance(bus, 5000);
 *   level.destroy();
 * });
 */
export function assertNoLeaks<Result>(bus: EventBus, action: () => Result): Result;
export function assertNoLeaks(bus: EventBus, action: () => unknown): unknown {
  const view = viewOf(bus);
  assertArgument(isFunction(action), 'an action to run', action);
  const sites = new CallSiteProbe();
  const tracker = new LeakTracker(view, sites);
  const probes = [sites, tracker];

  function detach(): void {
    for (const probe of probes) view._detach(probe);
  }

  function checkAndReturn(result: unknown): unknown {
    detach();
    throwIfAnyLeft(tracker._leftovers());
    return result;
  }

  function detachAndThrow(error: unknown): never {
    detach();
    throw error;
  }

  for (const probe of probes) view._attach(probe);
  let result: unknown;
  try {
    result = action();
  } catch (error) {
    detachAndThrow(error);
  }
  return isThenable(result)
    ? Promise.resolve(result).then(checkAndReturn, detachAndThrow)
    : checkAndReturn(result);
}
