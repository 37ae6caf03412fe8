import type { ChannelInfo, EndCause, Origin, Probe, Row } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { EventLog } from './event-log.js';
import type { OutcomeTracker } from './outcome-tracker.js';

/**
 * The inspector's probe. It forwards each hook to the event log first and then to the outcome
 * trackers, because the trackers read the log's state.
 */
export class InspectorProbe implements Probe {
  readonly _eventLog: EventLog;
  /**
   * One tracker for each follower. The array is replaced, never modified, so it is safe to iterate.
   */
  _trackers: readonly OutcomeTracker[] = [];

  constructor(eventLog: EventLog) {
    this._eventLog = eventLog;
  }

  enter(channel: ChannelInfo, event: object, origin: Origin, target: unknown): void {
    const activeEmit = this._eventLog._enter(channel, event, origin, target);
    for (const tracker of this._trackers) tracker._enter(activeEmit);
  }

  exit(): void {
    this._eventLog._exit();
    for (const tracker of this._trackers) tracker._exit();
  }

  filter(row: Row): void {
    this._eventLog._innermost?._filter(row);
    for (const tracker of this._trackers) tracker._filter(row);
  }

  call(row: Row, handler: Function, owner: unknown): void {
    this._eventLog._call(row, handler, owner);
    for (const tracker of this._trackers) tracker._call(row);
  }

  called(): void {
    this._eventLog._called();
  }

  made(row: Row): void {
    if (!this._eventLog._made(row)) return;
    for (const tracker of this._trackers) tracker._made(row);
  }

  switched(row: Row): void {
    this._eventLog._switchedRows.add(row);
    for (const tracker of this._trackers) tracker._switched(row);
  }

  ending(row: Row, cause: EndCause): void {
    this._eventLog._ending(row, cause);
    for (const tracker of this._trackers) tracker._ending(row, cause);
  }

  /** A followed row is never parked, because it must go on reporting the events that it misses. */
  keeps(row: Row): boolean {
    return this._trackers.some((tracker) => tracker._followedAt(row));
  }

  duplicate(row: Row): void {
    for (const tracker of this._trackers) tracker._duplicate(row);
  }

  moved(newRows: Int32Array): void {
    this._eventLog._renumber(newRows);
  }

  reparented(bag: object): void {
    for (const tracker of this._trackers) tracker._reparented(bag as SubscriptionBag);
  }

  enqueue(channel: ChannelInfo): void {
    this._eventLog._enqueue(channel);
  }

  discard(): void {
    this._eventLog._discard();
  }
}
