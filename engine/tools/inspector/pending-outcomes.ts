import { nameOfKey } from '../shared/names.js';
import type { ActiveEmit } from './active-emit.js';
import type { FollowedRow } from './followed-row.js';
import type { FollowerState } from './follower-state.js';
import { type LogEntry, UNKNOWN_TARGET } from './log-entry.js';
import type { Reason } from './types.js';

/**
 * Decides the outcomes of one emit in progress, for one follower. Each followed subscription to the
 * event's class gets exactly one outcome: that it received the event, or else the first reason that
 * it could not. If it has no reason of its own, it gets the reason why the whole emit stopped.
 */
export class PendingOutcomes {
  readonly #activeEmit: ActiveEmit;
  readonly #entry: LogEntry;
  readonly #follower: FollowerState;
  /** The subscriptions that the emit may still call. The value is whether the filter has run. */
  #undecided: Map<FollowedRow, boolean> | undefined;
  /** Every subscription that this emit has considered, so that none gets two outcomes. */
  readonly #seen: FollowedRow[] = [];

  constructor(activeEmit: ActiveEmit, follower: FollowerState) {
    this.#activeEmit = activeEmit;
    this.#entry = activeEmit._entry;
    this.#follower = follower;
  }

  /** Adds a subscription that existed when the emit began. */
  _add(followed: FollowedRow): void {
    if (!this.#checkTarget(followed)) return;
    const pause = followed._pause;
    if (followed._endText) this.#decide(followed, 'ended', followed._endedBy);
    else if (followed._isTargetDropped) this.#decide(followed, 'target dropped');
    else if (pause) this.#decide(followed, pause._reason, pause._by);
    else
      this.#undecided = (this.#undecided ?? new Map<FollowedRow, boolean>()).set(followed, false);
  }

  /**
   * Adds a subscription that was created during the emit. Returns whether it missed the event only
   * because it was too late.
   */
  _addLate(followed: FollowedRow): boolean {
    const { origin, _routing: routing } = this.#entry;
    if (
      origin === 'replay' ||
      !followed._matchesType(routing._type) ||
      this.#seen.includes(followed)
    )
      return false;
    if (!this.#checkTarget(followed)) return false;
    this.#decide(followed, 'too late');
    return true;
  }

  /**
   * Records that the filter is about to run. If the handler is not called next, the filter refused.
   */
  _markFiltered(followed: FollowedRow): void {
    if (this.#undecided?.has(followed)) this.#undecided.set(followed, true);
  }

  _markReceived(followed: FollowedRow): void {
    this.#decide(followed, 'heard');
  }

  /**
   * Records why a subscription will not be called. It does nothing if the subscription's turn has
   * passed, or if the event has already been canceled.
   */
  _interrupt(followed: FollowedRow, reason: Reason, by: string | undefined): void {
    if (this.#undecided?.get(followed) === false && !this.#activeEmit._isCanceled)
      this.#decide(followed, reason, by);
  }

  _remove(followed: FollowedRow): void {
    this.#undecided?.delete(followed);
  }

  /**
   * Decides the remaining subscriptions when the emit ends. If there was no filter, cancellation or
   * runaway, there are two ways to remain: the subscription has a target and the event's `target`
   * getter returned none, or it is in a weak bag whose owner has been collected. The second gets no
   * outcome.
   */
  _finish(runaway: boolean): void {
    if (!this.#undecided) return;
    const { canceledBy, _routing: routing } = this.#entry;
    for (const [followed, wasFiltered] of this.#undecided) {
      if (wasFiltered) this.#decide(followed, 'filtered');
      else if (canceledBy) this.#decide(followed, 'canceled', canceledBy);
      else if (runaway) this.#decide(followed, 'runaway');
      else if (routing._target === UNKNOWN_TARGET) this.#decide(followed, 'another target');
    }
  }

  /**
   * Returns whether the event's target allows this subscription to receive it. If not, this records
   * the outcome.
   */
  #checkTarget(followed: FollowedRow): boolean {
    const routing = this.#entry._routing;
    this.#seen.push(followed);
    if (followed._hasOtherTarget(routing)) {
      const by = routing._target === undefined ? undefined : nameOfKey(routing._target);
      this.#decide(followed, 'another target', by);
      return false;
    }
    if (!routing._isStale || followed._target === undefined) return true;
    this.#decide(followed, 'target dropped');
    return false;
  }

  #decide(followed: FollowedRow, reason: Reason, by?: string): void {
    this.#undecided?.delete(followed);
    this.#follower._record(followed, this.#entry, reason, by);
  }
}
