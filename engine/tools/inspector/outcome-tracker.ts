import type { BusView, EndCause, Row } from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { ActiveEmit } from './active-emit.js';
import type { EventLog } from './event-log.js';
import type { FollowedRow } from './followed-row.js';
import type { FollowerState } from './follower-state.js';
import type { LogEntry } from './log-entry.js';
import { PendingOutcomes } from './pending-outcomes.js';
import type { Reason } from './types.js';

/** Tells one followed owner's trail, and the emits in flight, what happens to its subscriptions. */
export class OutcomeTracker {
  readonly #view: BusView;
  readonly #eventLog: EventLog;
  readonly #follower: FollowerState;
  /** By depth. Most emits concern no subscription of the owner's, and get none. */
  readonly #pendingByDepth: (PendingOutcomes | undefined)[] = [];
  /** By depth: the latest subscription made there, which is the one that a replay is for. */
  readonly #newestByDepth: (FollowedRow | undefined)[] = [];

  constructor(eventLog: EventLog, follower: FollowerState) {
    const view = eventLog._view;
    this.#view = view;
    this.#eventLog = eventLog;
    this.#follower = follower;
    for (const row of view._allRows()) {
      const followed = follower._rows._add(view, row);
      // One that has been resumed is as new as that, and may have been there all along.
      const missed =
        followed && !eventLog._switchedRows.has(row) && this.#latestMatchingEmit(followed);
      if (!missed || view._activeSince(row) <= missed._routing._addedBefore) continue;
      // It may have heard that, ended, and been made again.
      const { heard, heardCount } = missed;
      if (heardCount > heard.length || heard.includes(followed._name)) continue;
      follower._record(followed, missed, 'too late');
    }
  }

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
    const followed = this.#followedAt(row);
    if (followed) this.#innermostPending?._markFiltered(followed);
  }

  _call(row: Row): void {
    const followed = this.#followedAt(row);
    const activeEmit = followed && this.#eventLog._innermost;
    if (activeEmit) this.#pendingFor(activeEmit, this.#view._depth)._markReceived(followed);
  }

  _exit(): void {
    this.#innermostPending?._finish(this.#view._isRunaway);
    this.#pendingByDepth[this.#view._depth] = undefined;
  }

  _made(row: Row): void {
    const followed = this.#follower._rows._add(this.#view, row);
    this.#newestByDepth[this.#view._depth] = followed;
    if (followed?._kind !== 'subscription') return;
    // One that is made again was told of each emit since it ended.
    const isFirst = Object.keys(followed._outcomes).length === 0;
    const late = this.#eventLog._activeEmits.filter(
      (activeEmit, depth) => activeEmit && this.#pendingFor(activeEmit, depth)._addLate(followed),
    );
    const missed = isFirst && late.length === 0 && this.#latestMatchingEmit(followed);
    if (missed) this.#follower._record(followed, missed, 'too late');
  }

  _switched(row: Row): void {
    const followed = this.#followedAt(row);
    const pausedBy = followed?._pausedBy;
    if (pausedBy) this.#interrupt(followed, 'paused', pausedBy);
  }

  _ending(row: Row, cause: EndCause): void {
    const followed = this.#followedAt(row);
    if (!followed) return;
    followed._end(cause, this.#eventLog._innermost?._runningName);
    this.#follower._rows._markEnded(this.#view, row, followed);
    this.#interrupt(followed, 'ended', followed._endedBy);
  }

  _duplicate(row: Row): void {
    const followed = this.#followedAt(row);
    if (!followed) return;
    followed._wasDuplicated = true;
    this.#follower._record(
      followed,
      undefined,
      'duplicate',
      this.#eventLog._innermost?._runningName,
    );
  }

  _reparented(bag: SubscriptionBag): void {
    for (const row of this.#view._rowsUnder(bag)) {
      const removed = this.#follower._rows._updateMembership(this.#view, row);
      if (removed) for (const pending of this.#pendingByDepth) pending?._remove(removed);
    }
  }

  get #innermostPending(): PendingOutcomes | undefined {
    return this.#pendingByDepth[this.#view._depth];
  }

  #pendingFor(activeEmit: ActiveEmit, depth: number): PendingOutcomes {
    this.#pendingByDepth[depth] ??= new PendingOutcomes(activeEmit, this.#follower);
    return this.#pendingByDepth[depth];
  }

  #followedAt(row: Row): FollowedRow | undefined {
    return this.#follower._rows._at(this.#view, row);
  }

  #interrupt(followed: FollowedRow, reason: Reason, by: string | undefined): void {
    if (this.#view._isRunaway) return;
    for (const pending of this.#pendingByDepth) pending?._interrupt(followed, reason, by);
  }

  /** The latest emit in the log that it would have heard. */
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
