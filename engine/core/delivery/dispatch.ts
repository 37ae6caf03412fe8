/**
 * One emit, from its channel to its lanes. `dispatch` and `walk` are kept short, with all that is
 * rare elsewhere, so that the engine inlines them into the caller: that halves a bare emit's time.
 */
import { type Errors, mergeErrors } from '../checks/error-list.js';
import type { Channel } from '../store/channel.js';
import { endAsOf } from '../store/slots.js';
import { keyOf } from '../store/store.js';
import { TargetEntry } from '../store/target-entry.js';
import type { Row } from '../store/types.js';
import { broadcast, broadcastWithChecks, deliverToTarget } from './buckets.js';
import type { BusState } from './bus-state.js';
import { callHandler } from './call-handler.js';
import { compactNow } from './deferred.js';
import { deliver } from './deliver.js';
import { reportRunaway } from './handler-errors.js';
import { canNest } from './runaway.js';
import type { Origin } from './types.js';

/** Delivers an event to all that it reaches, or if it is replayed, to `only` one row. */
export function dispatch(
  state: BusState,
  channel: Channel,
  event: object,
  origin: Origin,
  only?: Row,
): Errors {
  if (!canNest(state)) return undefined;
  const { _store: store, _depth: depth } = state;
  const bucket = channel._onlyBucket;
  state._depth = depth + 1;
  try {
    const errors =
      bucket !== undefined && state._probe === undefined && only === undefined
        ? broadcast(state, channel, event, store._version, bucket, bucket._end)
        : dispatchToBuckets(state, channel, event, origin, only);
    const isWhole = state._runaway === undefined && store._needsCompaction === false;
    return isWhole || depth > 0 ? errors : finishOutermostEmit(state, event, errors);
  } finally {
    state._depth = depth;
  }
}

/** What waits for the end of the outermost emit. */
function finishOutermostEmit(state: BusState, event: object, errors: Errors): Errors {
  if (state._store._needsCompaction) compactNow(state);
  return state._runaway ? mergeErrors(errors, reportRunaway(state, event)) : errors;
}

function dispatchToBuckets(
  state: BusState,
  channel: Channel,
  event: object,
  origin: Origin,
  only: Row | undefined,
): Errors {
  const { _store: store, _probe: probe } = state;
  const startVersion = store._version;
  // Read only if it could matter: this line sees every shape of event, and so is slow.
  let target = channel._targeted === true ? (event as { target?: unknown }).target : undefined;
  const stale = origin === 'flush' && state._queue._wasDropped(target);
  if (stale) target = undefined;
  probe?.enter?.(channel, event, stale ? 'stale' : origin, target);
  try {
    if (only !== undefined) return deliver(state, channel, event, startVersion, only);
    const direct = channel._cancelable === false && probe?.call === undefined;
    const buckets = channel._buckets;
    let errors: Errors;
    for (let at = 0; at < buckets.length && state._runaway === undefined; at++) {
      const bucket = buckets[at]!;
      if (bucket._targeted === true) {
        // Found again for each lane, as a handler changes the key by giving the target a weak bag.
        const entry = store._targets._find(keyOf(store, target));
        if (entry === undefined) continue;
        // A shortcut has no stamp, so it serves only if nothing has become active since the start.
        const cachedHandler =
          direct && store._version === startVersion
            ? TargetEntry._cachedSelfHandler(entry, bucket._id)
            : undefined;
        errors = mergeErrors(
          errors,
          cachedHandler !== undefined
            ? callHandler(state, TargetEntry._cachedBag(entry), cachedHandler, target, event)
            : deliverToTarget(state, channel, event, startVersion, bucket, TargetEntry._row(entry)),
        );
      } else if (direct) {
        errors = mergeErrors(
          errors,
          broadcast(
            state,
            channel,
            event,
            startVersion,
            bucket,
            endAsOf(store, bucket, startVersion),
          ),
        );
      } else {
        errors = mergeErrors(
          errors,
          broadcastWithChecks(state, channel, event, startVersion, bucket),
        );
      }
    }
    return errors;
  } finally {
    probe?.exit?.(channel, event);
  }
}
