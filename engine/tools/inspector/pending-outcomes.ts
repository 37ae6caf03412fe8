import { nameOfKey } from '../shared/names.js';
import type { ActiveEmit } from './active-emit.js';
import type { FollowedRow } from './followed-row.js';
import type { FollowerState } from './follower-state.js';
import { type LogEntry, UNKNOWN_TARGET } from './log-entry.js';
import type { Reason } from './types.js';

/**
 * One emit in flight, for one followed owner. It gives each subscription to its class one outcome:
 * the first obstacle that it meets, as the emit begins or goes on, or else whatever stopped the emit.
 */
export class PendingOutcomes {
  readonly #activeEmit: ActiveEmit;
  readonly #entry: LogEntry;
  readonly #follower: FollowerState;
  /** The subscriptions that it may yet call, and whether each one's filter has been asked. */
  #undecided: Map<FollowedRow, boolean> | undefined;
  /** Those that have, or will have, an outcome. */
  readonly #seen: FollowedRow[] = [];

  constructor(activeEmit: ActiveEmit, follower: FollowerState) {
    this.#activeEmit = activeEmit;
    this.#entry = activeEmit._entry;
    this.#follower = follower;
  }

  /** Takes in a subscription as the emit begins. */
  _add(followed: FollowedRow): void {
    if (!this.#checkTarget(followed)) return;
    const pausedBy = followed._pausedBy;
    if (followed._endText) this.#decide(followed, 'ended', followed._endedBy);
    else if (pausedBy) this.#decide(followed, 'paused', pausedBy);
    else
      this.#undecided = (this.#undecided ?? new Map<FollowedRow, boolean>()).set(followed, false);
  }

  /** Takes in one that was made since. Returns whether only that kept it from the event. */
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

  _markFiltered(followed: FollowedRow): void {
    if (this.#undecided?.has(followed)) this.#undecided.set(followed, true);
  }

  _markReceived(followed: FollowedRow): void {
    this.#decide(followed, 'heard');
  }

  /** Gives a subscription this reason, if the emit was still to call it. */
  _interrupt(followed: FollowedRow, reason: Reason, by: string | undefined): void {
    if (this.#undecided?.get(followed) === false && !this.#activeEmit._isCanceled)
      this.#decide(followed, reason, by);
  }

  _remove(followed: FollowedRow): void {
    this.#undecided?.delete(followed);
  }

  /**
   * With no cancel and no runaway, what is left was aimed and the event's getter gave no target, or
   * it is a weak bag's, whose owner has been collected.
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

  /** Whether the event's target lets the subscription hear it. If not, that is its outcome. */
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
