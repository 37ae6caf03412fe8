/** The two loops over a lane's slots, up to `end`. */
import type { Errors } from '../errors/collected.js';
import type { Channel } from '../store/channel.js';
import { fateAt } from '../store/fate.js';
import { type Lane, tidy } from '../store/lane.js';
import type { AnyHandler, SubscriptionRecord } from '../store/record.js';
import type { Store } from '../store/store.js';
import { STRIDE } from '../store/stride.js';
import { deliver, isStopped } from './deliver.js';
import { report, watchResult } from './failures.js';
import { anyBusRanAway, unwind } from './runaway.js';

/**
 * Calls plain handlers straight from their slots. Every read in this loop shows in a broadcast's
 * time, so it reads neither the record nor the store until something is out of the ordinary.
 */
export function walk(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  newest: number,
  lane: Lane,
  end: number,
): Errors {
  const slots = lane._slots;
  lane._walkers++;
  // `| 0` spares the loop a check that `end` is an integer.
  for (let index = 0, stop = end | 0; index < stop; index += STRIDE) {
    const owner = slots[index + 2];
    const handler = slots[index + 1] as AnyHandler | undefined;
    if (handler !== undefined) {
      try {
        // A plain call can be inlined, and `call` cannot.
        const result = owner === undefined ? handler(event) : handler.call(owner, event);
        if (result !== undefined)
          watchResult(store, result, fateAt(slots, index), event, handler, owner);
      } catch (error) {
        errors = report(store, errors, error, event, handler, owner);
      }
      if (anyBusRanAway === true && unwind(store, event, handler, owner)) break;
    } else if (slots[index] !== undefined) {
      errors = deliver(store, channel, event, errors, newest, slots[index] as SubscriptionRecord);
      if (store._runaway !== undefined) break;
    }
  }
  lane._walkers--;
  if (lane._holes !== 0) tidy(lane);
  return errors;
}

/** Makes every check for every handler, as a cancelable event and a profiler need. */
export function walkWithChecks(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  newest: number,
  lane: Lane,
  end: number,
): Errors {
  const slots = lane._slots;
  lane._walkers++;
  for (let index = 0; index < end && !isStopped(store, channel, event); index += STRIDE) {
    const record = slots[index] as SubscriptionRecord | undefined;
    if (record !== undefined) errors = deliver(store, channel, event, errors, newest, record);
  }
  lane._walkers--;
  if (lane._holes !== 0) tidy(lane);
  return errors;
}
