/**
 * Delivers one event to the buckets of its channel. `dispatch` and `broadcast` are kept short, with
 * all rare work in other functions, so that the JavaScript engine inlines them into the caller.
 * Inlining halves the time of the simplest emit.
 */
import type { Channel } from '../store/channel.js';
import { endAsOf } from '../store/slots.js';
import { keyOf } from '../store/store.js';
import { TargetEntry } from '../store/target-entry.js';
import type { Row } from '../store/types.js';
import { broadcast, broadcastScaled, broadcastWithChecks, deliverToTarget } from './buckets.js';
import type { BusState } from './bus-state.js';
import { callHandler } from './call-handler.js';
import { deliver } from './deliver.js';
import { beginTargetedEmit, endTargetedEmit } from './drop-target.js';
import { reportRunaway } from './handler-errors.js';
import { compactNow, runDeferred } from './operation.js';
import type { Origin } from './probe.js';
import { canNest } from './runaway.js';

/**
 * Delivers an event to every matching subscription. For a replay, `only` is the one row that
 * receives the event.
 */
export function dispatch(
  state: BusState,
  channel: Channel,
  event: object,
  origin: Origin,
  only?: Row,
): void {
  if (!canNest(state)) return;
  const { _store: store, _depth: depth } = state;
  const bucket = channel._onlyBucket;
  state._depth = depth + 1;
  try {
    if (bucket !== undefined && state._probe === undefined && only === undefined)
      broadcast(state, channel, event, store._version, bucket, bucket._end);
    else dispatchInGeneral(state, channel, event, origin, only);
    const hasPendingWork = state._runaway !== undefined || store._needsCompaction === true;
    if (hasPendingWork && depth === 0) finishOutermostEmit(state, event);
  } finally {
    state._depth = depth;
  }
}

/**
 * Does the work that must wait until no emit is in progress: compacting the rows, and reporting a
 * runaway.
 */
function finishOutermostEmit(state: BusState, event: object): void {
  if (state._store._needsCompaction) compactNow(state);
  if (state._runaway) reportRunaway(state, event);
}

/** The general case of `dispatch`, as for several buckets, a target, a probe or a replay. */
function dispatchInGeneral(
  state: BusState,
  channel: Channel,
  event: object,
  origin: Origin,
  only: Row | undefined,
): void {
  const { _store: store, _probe: probe } = state;
  const startVersion = store._version;
  // The target is read only if a bucket is targeted. The read is slow, because this line sees
  // events of every shape.
  let target = channel._targeted === true ? (event as { target?: unknown }).target : undefined;
  const stale = origin === 'flush' && state._queue._wasDropped(target);
  if (stale) target = undefined;
  probe?.enter?.(channel, event, stale ? 'stale' : origin, target);
  // A game may change a tick's fields and emit it again, so earlier scaled copies are not reused.
  if (channel._scaled === true) state._scaledTicks = undefined;
  const isTracked =
    state._targetedEmits !== undefined && target !== undefined && only === undefined;
  const emit = isTracked ? beginTargetedEmit(state, channel, target, startVersion) : undefined;
  try {
    if (only === undefined) deliverToBuckets(state, channel, event, startVersion, target);
    else deliver(state, channel, event, startVersion, only);
  } finally {
    if (channel._scaled === true) state._scaledTicks = undefined;
    if (emit !== undefined) endTargetedEmit(emit);
    probe?.exit?.(channel, event);
  }
  if (emit !== undefined) runDeferred(state);
}

function deliverToBuckets(
  state: BusState,
  channel: Channel,
  event: object,
  startVersion: number,
  target: unknown,
): void {
  const store = state._store;
  const needsChecks = channel._cancelable === true || state._probe?.call !== undefined;
  const buckets = channel._buckets;
  for (let at = 0; at < buckets.length && state._runaway === undefined; at++) {
    const bucket = buckets[at]!;
    if (bucket._targeted === true) {
      // The lookup is repeated for each bucket, because the target's key changes if a handler
      // creates a weak bag for the target.
      const entry = store._targets._find(keyOf(store, target));
      if (entry === undefined) continue;
      // The cached handler has no version, so it is used only if no row has become active since the
      // emit began.
      const canUseCache =
        !needsChecks && channel._scaled === false && store._version === startVersion;
      const handler = canUseCache ? TargetEntry._cachedSelfHandler(entry, bucket._id) : undefined;
      if (handler === undefined)
        deliverToTarget(state, channel, event, startVersion, bucket, TargetEntry._row(entry));
      else callHandler(state, TargetEntry._cachedBag(entry), handler, target, event);
    } else if (needsChecks) {
      broadcastWithChecks(state, channel, event, startVersion, bucket);
    } else if (channel._scaled === true) {
      broadcastScaled(state, channel, event, startVersion, bucket);
    } else {
      broadcast(state, channel, event, startVersion, bucket, endAsOf(store, bucket, startVersion));
    }
  }
}
