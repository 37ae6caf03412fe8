/**
 * The path of an emit. These functions are kept short, with all that is rare in `deliver.ts`, so
 * that the JavaScript engine inlines them into the caller of `emit`.
 */
import type { Errors } from '../errors/collected.js';
import type { Channel } from '../store/channel.js';
import { endAsOf, isLane, type Lane, STRIDE, tidy } from '../store/lane.js';
import type { AnyHandler, SubscriptionRecord } from '../store/record.js';
import { keyOf, type Store } from '../store/store.js';
import { deliver, isStopped } from './deliver.js';
import { report, watchResult } from './failures.js';
import { mayNest, reportRunaway } from './runaway.js';

/** Delivers an event to all that it reaches, or if it is replayed, to one subscription. */
export function dispatch(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  replayedTo?: SubscriptionRecord,
): Errors {
  if (!mayNest(store)) return errors;
  const depth = store._depth;
  const lane = channel._soleLane;
  store._depth = depth + 1;
  try {
    errors =
      lane !== undefined && store._probe === undefined && replayedTo === undefined
        ? walk(store, channel, event, errors, store._clock, lane, true)
        : visitLanes(store, channel, event, errors, replayedTo);
    return store._runaway !== undefined && depth === 0 ? reportRunaway(store, errors) : errors;
  } finally {
    store._depth = depth;
  }
}

function visitLanes(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  replayedTo: SubscriptionRecord | undefined,
): Errors {
  const { _clock: newest, _probe: probe } = store;
  const direct = probe === undefined && !channel._cancelable;
  const target = keyOf(store, (event as { target?: unknown }).target);
  probe?._enter(channel, replayedTo);
  try {
    if (replayedTo !== undefined) return deliver(store, channel, event, errors, newest, replayedTo);
    const lanes = channel._lanes;
    for (let at = 0; at < lanes.length && store._runaway === undefined; at++) {
      const lane = lanes[at]!;
      const held = lane._targets === undefined ? lane : lane._targets._get(target);
      if (held === undefined) continue;
      errors = isLane(held)
        ? walk(store, channel, event, errors, newest, held, direct)
        : deliver(store, channel, event, errors, newest, held);
    }
    return errors;
  } finally {
    probe?._exit();
  }
}

/**
 * Calls the handlers in a lane that were active when the clock read `newest`. With `direct`, those
 * that need no check are called straight from their slots.
 */
function walk(
  store: Store,
  channel: Channel,
  event: object,
  errors: Errors,
  newest: number,
  lane: Lane,
  direct: boolean,
): Errors {
  const slots = lane._slots;
  const end = store._clock === newest ? lane._end : endAsOf(lane, newest);
  lane._walkers++;
  for (let index = 0; index < end; index += STRIDE) {
    const owner = slots[index + 2];
    const handler = slots[index + 1] as AnyHandler | undefined;
    const record = slots[index] as SubscriptionRecord;
    if (handler !== undefined && direct === true) {
      try {
        // A plain call can be inlined, and `call` cannot.
        const result = owner === undefined ? handler(event) : handler.call(owner, event);
        if (result !== undefined) watchResult(result, record, event, handler, owner);
      } catch (error) {
        errors = report(store, errors, error, event, handler, owner);
      }
      if (store._runaway !== undefined) {
        store._runaway.push({ event, handler, owner });
        break;
      }
    } else if (record !== undefined) {
      errors = deliver(store, channel, event, errors, newest, record);
      if (isStopped(store, channel, event)) break;
    }
  }
  lane._walkers--;
  if (lane._holes !== 0) tidy(lane);
  return errors;
}
