/**
 * Ends the subscriptions that target a dropped object. A wait (`next`, `stream` or `until`) is
 * spared, which means kept alive, while an emit that would reach it is in progress. Otherwise a
 * unit that destroys itself in its own `Died` handler would abort every wait for that same event.
 */

import type { Channel } from '../store/channel.js';
import { isSameKey } from '../store/duplicate-index.js';
import { bucketAt, isActiveSince, keyAt, keyOf } from '../store/store.js';
import { endRow } from '../store/subscriptions.js';
import { rowsTargeting } from '../store/target-lists.js';
import type { Row } from '../store/types.js';
import type { BusState, TargetedEmit } from './bus-state.js';
import { recordAt } from './subscription-record.js';

/** Notes that a targeted emit has begun. The bus reuses one object for each depth. */
export function beginTargetedEmit(
  state: BusState,
  channel: Channel,
  target: unknown,
  startVersion: number,
): TargetedEmit {
  const emit = (state._targetedEmits![state._depth] ??= {
    _channel: channel,
    _target: target,
    _startVersion: startVersion,
    _sparedWaits: [],
  });
  emit._channel = channel;
  emit._target = target;
  emit._startVersion = startVersion;
  return emit;
}

/** Ends the waits that were spared for this emit and have not received it. */
export function endTargetedEmit(emit: TargetedEmit): void {
  emit._target = undefined;
  if (emit._sparedWaits.length === 0) return;
  for (const wait of emit._sparedWaits.splice(0)) wait._end('target dropped');
}

/** Ends a row because its target was dropped, unless it is a wait that must be spared. */
export function dropRow(state: BusState, row: Row): void {
  const store = state._store;
  const record = recordAt(store, row);
  // Find the outermost emit that would reach this wait, because that emit finishes last.
  const emit =
    record?._onEnd &&
    state._targetedEmits?.find(
      (each) =>
        each?._target !== undefined &&
        isSameKey(keyOf(store, each._target), keyAt(store, row)) &&
        isActiveSince(store, row, each._startVersion) &&
        each._channel._buckets.includes(bucketAt(store, row)),
    );
  if (!emit) return endRow(store, row, 'target dropped');
  emit._sparedWaits.push(record);
  // A new version separates the emits that began before the drop from later ones. The offset is
  // lowered so that this increment does not count as an activation.
  store._version++;
  store._versionOffset--;
  record._droppedAtVersion ||= store._version;
}

/**
 * Forgets a target's retained events. Also keeps its queued events from reaching new subscriptions
 * to the target, in case the target is reused.
 */
export function dropEventsAbout(state: BusState, target: unknown): void {
  state._retained._drop(target);
  state._queue._drop(target);
}

export function dropTarget(state: BusState, target: unknown): void {
  const store = state._store;
  state._engines?._restoreParked(target);
  for (const row of rowsTargeting(store, keyOf(store, target))) dropRow(state, row);
  dropEventsAbout(state, target);
}
