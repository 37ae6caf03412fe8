import { assertArgument, isFunction } from '../../core/internal/checks.js';
import { viewOf } from '../../core/internal/tools.js';
import type { EventBus } from '../../index.js';
import { CallSiteProbe } from '../shared/call-site-probe.js';
import { LeakTracker, type Leftover } from './leak-tracker.js';

/** Throws an error that lists the leftovers. Identical ones are merged into one entry. */
function throwIfAnyLeft(leftovers: readonly Leftover[]): void {
  if (leftovers.length === 0) return;
  const counts = new Map<string, number>();
  for (const { _description: description, _site: site = 'an unknown line' } of leftovers) {
    // The text avoids the word "at", because test runners would treat that line as a frame of this
    // error's own stack.
    const entry = `${description}\n      made by ${site}`;
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  const entries = [...counts].map(([entry, count]) => `  ${count} × ${entry}`);
  throw new Error([`Knell found ${leftovers.length} left on the bus:`, ...entries].join('\n'));
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isFunction((value as PromiseLike<unknown> | undefined)?.then);

/**
 * Runs an asynchronous action, and then checks that it left nothing on the bus.
 *
 * @param bus - The bus to check.
 * @param action - The code to test. The check runs when its promise resolves.
 * @returns A promise of the action's result. It rejects with the action's own error, or with an
 *   `Error` that lists what was left.
 * @throws `TypeError` if `bus` is not an `EventBus` or `action` is not a function.
 */
export function assertNoLeaks<Result>(
  bus: EventBus,
  action: () => PromiseLike<Result>,
): Promise<Result>;
/**
 * Runs an action, and checks that it left no new subscription, listener, timer, tween, script, wait,
 * pause, factor or retained event on the bus. Paused ones count too. Those of an object that is off
 * stage count only if they have piled up over its lives.
 *
 * @param bus - The bus to check.
 * @param action - The code to test.
 * @returns The action's result.
 * @throws `Error` that lists each thing that was left, with the line that created it.
 * @throws Any error that the action throws, unchanged.
 * @throws `TypeError` if `bus` is not an `EventBus` or `action` is not a function.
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
  const sites = new CallSiteProbe(view);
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
