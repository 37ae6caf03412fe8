/** `bag.timeScale`, and how a change of it spreads through a tree of bags. */

import { assertArgument } from '../checks/arguments.js';
import type { BusState } from '../delivery/bus-state.js';
import { NORMAL_SPEED, TimeScale } from '../delivery/scaled-ticks.js';
import { Tick } from '../events/tick.js';
import { channelFor } from '../store/channel-lookup.js';
import { NONE } from '../store/layout.js';
import { reallocateSlots } from '../store/slots.js';
import { handlerOrRefAt, nextOf, type Store } from '../store/store.js';
import { type BagState, extrasOf, firstChild, inheritsFrom, nextSibling } from './bag-state.js';
import { Resource } from './resource.js';

export function setTimeScale(state: BusState, bag: BagState, scale: number): void {
  assertArgument(
    Number.isFinite(scale) && scale >= 0,
    'timeScale to be a finite number of 0 or more',
    scale,
  );
  // `Math.abs` turns -0 into 0.
  extrasOf(bag)._ownTimeScale = Math.abs(scale);
  applyOwnScale(state, bag, scale);
}

/** Spreads a change of a bag's `timeScale` or of its factors. `scale` is the new value of that. */
export function applyOwnScale(state: BusState, bag: BagState, scale: number): void {
  if (scale !== 1) startScalingTicks(state._store);
  updateTimeScale(state, bag);
}

/** The product is capped, because `Infinity` would give `NaN` with a scale of 0. */
export const multiplyScales = (a: number, b: number): number => Math.min(a * b, Number.MAX_VALUE);

/**
 * Makes ticks apply time scales. Until the first scale is set on a bus, its ticks take the fast
 * path, which ignores scales.
 */
function startScalingTicks(store: Store): void {
  const ticks = channelFor(store, Tick);
  if (ticks._scaled) return;
  for (const channel of ticks._selfAndSubclasses) {
    channel._scaled = true;
    channel._onlyBucket = undefined;
    // This makes an emit that is in progress deliver the rest of the bucket with every check.
    for (const bucket of channel._buckets) reallocateSlots(bucket, bucket._slots.length);
  }
}

/**
 * Recomputes the combined time scales of a subtree. If a bag's scale stays the same, its
 * descendants are skipped.
 */
export function updateTimeScale(state: BusState, bag: BagState): void {
  const { _store: store, _tickNumber: tick } = state;
  const inherited = inheritsFrom(bag)?._timeScale ?? NORMAL_SPEED;
  const extras = bag._extras;
  const value = multiplyScales(
    inherited._value,
    multiplyScales(extras?._ownTimeScale ?? 1, extras?._factor ?? 1),
  );
  extras?._effects?._onTimeMayChange();
  if (value === bag._timeScale._value) return;
  const atTickStart = bag._timeScale._atStartOf(tick);
  const canShare = value === inherited._value && atTickStart === inherited._atStartOf(tick);
  bag._timeScale = canShare ? inherited : new TimeScale(value, tick, atTickStart);
  if (extras === undefined) return;
  extras._engineLink?._onChange(state);
  for (let row = bag._firstRow; row !== NONE; row = nextOf(store, bag, row)) {
    const entry = handlerOrRefAt(store, row);
    if (entry instanceof Resource) entry._onRescale();
  }
  for (let child = firstChild(bag); child; child = nextSibling(child))
    updateTimeScale(state, child);
}
