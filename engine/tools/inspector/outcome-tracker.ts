import type { BusView, EndCause, Row } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { ActiveEmit } from './active-emit.js';
import type { EventLog } from './event-log.js';
import type { FollowedRow } from './followed-row.js';
import type { FollowerState } from './follower-state.js';
import type { LogEntry } from './log-entry.js';
import { PendingOutcomes } from './pending-outcomes.js';
import type { Reason } from './types.js';

/**
 * Works out the outcomes for one follower. The probe reports everything that happens on the bus.
 * This class selects what concerns the followed rows, and passes it to the `PendingOutcomes` of
 * each emit in progress.
 */
export class OutcomeTracker {
  readonly #view: BusView;
  readonly #eventLog: EventLog;
  readonly #follower: FollowerState;
  /**
   * One item for each emit in progress. It is `undefined` if the emit concerns no followed row,
   * which is the usual case.
   */
  readonly #pendingByDepth: (PendingOutcomes | undefined)[] = [];
  /**
   * The subscription that was created most recently at each depth. A replay is delivered only to
   * that subscription.
   */
  readonly #newestByDepth: (FollowedRow | undefined)[] = [];

  /** Adds the owner's existing rows, and records which of them were too late for a logged emit. */
  constructor(eventLog: EventLog, follower: FollowerState) {
    const view = eventLog._view;
    this.#view = view;
    this.#eventLog = eventLog;
    this.#follower = follower;
    for (const row of view._allRows()) {
      const followed = follower._rows._add(view, row);
      // Skip a row that has been paused or resumed. `_activeSince` gives the time when it resumed,
      // but it may have existed long before that.
      const missed =
        followed && !eventLog._switchedRows.has(row) && this.#latestMatchingEmit(followed);
      if (!missed || view._activeSince(row) <= missed._routing._addedBefore) continue;
      // An earlier subscription with the same name may have received that emit and then ended.
      const { heard, heardCount } = missed;
      if (heardCount > heard.length || heard.includes(followed._name)) continue;
      follower._record(followed, missed, 'too late');
    }
  }

  /** Considers each followed subscription to the event's class, as an emit begins. */
  _enter(activeEmit: ActiveEmit): void {
    const depth = this.#view._depth;
    const { origin, _routing: routing } = activeEmit._entry;
    this.#pendingByDepth[depth] = undefined;
    for (const followedRows of this.#follower._rows._subscribedTo(routing._type)) {
      for (const followed of followedRows) {
        if (origin !== 'replay' || followed === this.#newestByDepth[depth - 1])
          this.#pendingFor(activeEmit, depth)._add(followed);
      }
    }
  }

  _filter(row: Row): void {
    const followed = this._followedAt(row);
    if (followed) this.#innermostPending?._markFiltered(followed);
  }

  _call(row: Row): void {
    const followed = this._followedAt(row);
    if (!followed) return;
    const activeEmit = this.#eventLog._innermost;
    if (this.#view._isCalledExternally(row)) this.#follower._record(followed, undefined, 'heard');
    else if (activeEmit) this.#pendingFor(activeEmit, this.#view._depth)._markReceived(followed);
  }

  _exit(): void {
    this.#innermostPending?._finish(this.#view._isRunaway);
    this.#pendingByDepth[this.#view._depth] = undefined;
  }

  /**
   * Follows a new row if it is the owner's. A new subscription is too late for the matching emits
   * in progress or, if there are none, for the latest matching emit in the log.
   */
  _made(row: Row): void {
    const followed = this.#follower._rows._add(this.#view, row);
    this.#newestByDepth[this.#view._depth] = followed;
    if (followed?._kind !== 'subscription') return;
    // A subscription that is created again already has an outcome for each emit since it ended.
    const isFirst = Object.keys(followed._outcomes).length === 0;
    const late = this.#eventLog._activeEmits.filter(
      (activeEmit, depth) => activeEmit && this.#pendingFor(activeEmit, depth)._addLate(followed),
    );
    const missed = isFirst && late.length === 0 && this.#latestMatchingEmit(followed);
    if (missed) this.#follower._record(followed, missed, 'too late');
  }

  _switched(row: Row): void {
    const followed = this._followedAt(row);
    const pause = followed?._pause;
    if (pause) this.#interrupt(followed, pause._reason, pause._by);
  }

  _ending(row: Row, cause: EndCause): void {
    const followed = this._followedAt(row);
    if (!followed) return;
    followed._end(cause, this.#eventLog._runningName);
    this.#follower._rows._markEnded(this.#view, row, followed);
    this.#interrupt(followed, 'ended', followed._endedBy);
  }

  _duplicate(row: Row): void {
    const followed = this._followedAt(row);
    if (!followed) return;
    followed._wasDuplicated = true;
    this.#follower._record(followed, undefined, 'duplicate', this.#eventLog._runningName);
  }

  /** Starts or stops following the rows of a bag that has moved to another parent. */
  _reparented(bag: SubscriptionBag): void {
    for (const row of this.#view._rowsUnder(bag)) {
      const removed = this.#follower._rows._updateMembership(this.#view, row);
      if (removed) for (const pending of this.#pendingByDepth) pending?._remove(removed);
    }
  }

  _followedAt(row: Row): FollowedRow | undefined {
    return this.#follower._rows._at(this.#view, row);
  }

  get #innermostPending(): PendingOutcomes | undefined {
    return this.#pendingByDepth[this.#view._depth];
  }

  #pendingFor(activeEmit: ActiveEmit, depth: number): PendingOutcomes {
    this.#pendingByDepth[depth] ??= new PendingOutcomes(activeEmit, this.#follower);
    return this.#pendingByDepth[depth];
  }

  /** Tells every emit in progress that a subscription has been paused or has ended. */
  #interrupt(followed: FollowedRow, reason: Reason, by: string | undefined): void {
    if (this.#view._isRunaway) return;
    for (const pending of this.#pendingByDepth) pending?._interrupt(followed, reason, by);
  }

  /** Returns the latest logged emit whose class and target match this subscription. */
  #latestMatchingEmit(followed: FollowedRow): LogEntry | undefined {
    let latest: LogEntry | undefined;
    for (const entry of this.#eventLog._entries._all((type) => followed._matchesType(type))) {
      const { origin, _routing: routing } = entry;
      if (origin === 'replay' || routing._isStale || followed._hasOtherTarget(routing)) continue;
      if (entry.id > (latest?.id ?? 0)) latest = entry;
    }
    return latest;
  }
}
