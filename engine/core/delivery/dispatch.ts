/**
 * One emit, from its channel to its lanes. `dispatch` and `walk` are kept short, with all that is
 * rare elsewhere, so that the engine inlines them into the caller: that halves a bare emit's time.
 */
import { type Errors, join } from '../checks/collected.js';
import type { Channel } from '../store/channel.js';
import { Mark } from '../store/mark.js';
import { endAsOf } from '../store/slots.js';
import { keyOf } from '../store/store.js';
import type { Row } from '../store/types.js';
import { deliver } from './deliver.js';
import { reportRunaway } from './failures.js';
import type { Hub } from './hub.js';
import { mayNest } from './runaway.js';
import { packNow } from './settle.js';
import type { Origin } from './types.js';
import { callOwn, walk, walkAimed, walkChecking } from './walk.js';

/** Delivers an event to all that it reaches, or if it is replayed, to `only` one row. */
export function dispatch(
  hub: Hub,
  channel: Channel,
  event: object,
  origin: Origin,
  only?: Row,
): Errors {
  if (!mayNest(hub)) return undefined;
  const { _store: store, _depth: depth } = hub;
  const lane = channel._soleLane;
  hub._depth = depth + 1;
  try {
    const errors =
      lane !== undefined && hub._probe === undefined && only === undefined
        ? walk(hub, channel, event, store._clock, lane, lane._end)
        : route(hub, channel, event, origin, only);
    const isWhole = hub._runaway === undefined && store._loose === false;
    return isWhole || depth > 0 ? errors : mend(hub, event, errors);
  } finally {
    hub._depth = depth;
  }
}

/** What waits for the end of the outermost emit. */
function mend(hub: Hub, event: object, errors: Errors): Errors {
  if (hub._store._loose) packNow(hub);
  return hub._runaway ? join(errors, reportRunaway(hub, event)) : errors;
}

function route(
  hub: Hub,
  channel: Channel,
  event: object,
  origin: Origin,
  only: Row | undefined,
): Errors {
  const { _store: store, _probe: probe } = hub;
  const began = store._clock;
  // Read only if it could matter: this line sees every shape of event, and so is slow.
  let target = channel._targeted === true ? (event as { target?: unknown }).target : undefined;
  const stale = origin === 'flush' && hub._queue._wasDropped(target);
  if (stale) target = undefined;
  probe?.enter?.(channel, event, stale ? 'stale' : origin, target);
  try {
    if (only !== undefined) return deliver(hub, channel, event, began, only);
    const direct = channel._cancelable === false && probe?.call === undefined;
    const lanes = channel._lanes;
    let errors: Errors;
    for (let at = 0; at < lanes.length && hub._runaway === undefined; at++) {
      const lane = lanes[at]!;
      if (lane._targeted === true) {
        // Found again for each lane, as a handler changes the key by giving the target a weak bag.
        const mark = store._targets._find(keyOf(store, target));
        if (mark === undefined) continue;
        // A shortcut has no stamp, so it serves only if nothing has become active since the start.
        const own = direct && store._clock === began ? Mark._shortcut(mark, lane._id) : undefined;
        errors = join(
          errors,
          own !== undefined
            ? callOwn(hub, event, own, target, Mark._row(mark))
            : walkAimed(hub, channel, event, began, lane, Mark._row(mark)),
        );
      } else if (direct) {
        errors = join(errors, walk(hub, channel, event, began, lane, endAsOf(store, lane, began)));
      } else {
        errors = join(errors, walkChecking(hub, channel, event, began, lane));
      }
    }
    return errors;
  } finally {
    probe?.exit?.(channel, event);
  }
}
