import { type Entry, UNKNOWN_TARGET } from './entry.js';
import type { Flight } from './flight.js';
import { nameOfKey } from './names.js';
import type { Trail } from './trail.js';
import type { Reason } from './types.js';
import type { Watch } from './watch.js';

/**
 * One emit in flight, for one followed owner. It gives each subscription to its class one outcome:
 * the first obstacle that it meets, as the emit begins or goes on, or else whatever stopped the emit.
 */
export class Round {
  readonly #flight: Flight;
  readonly #entry: Entry;
  readonly #trail: Trail;
  /** The subscriptions that it may yet call, and whether each one's filter has been asked. */
  #due: Map<Watch, boolean> | undefined;
  /** Those that have, or will have, an outcome. */
  readonly #seen: Watch[] = [];

  constructor(flight: Flight, trail: Trail) {
    this.#flight = flight;
    this.#entry = flight._entry;
    this.#trail = trail;
  }

  /** Takes in a subscription as the emit begins. */
  _begin(watch: Watch): void {
    if (!this.#isFor(watch)) return;
    const pauser = watch._pausedBy;
    if (watch._ending) this.#note(watch, 'ended', watch._endedBy);
    else if (pauser) this.#note(watch, 'paused', pauser);
    else this.#due = (this.#due ?? new Map<Watch, boolean>()).set(watch, false);
  }

  /** Takes in one that was made since. Returns whether only that kept it from the event. */
  _joinLate(watch: Watch): boolean {
    const { origin, _route: route } = this.#entry;
    if (origin === 'replay' || !watch._hears(route._type) || this.#seen.includes(watch))
      return false;
    if (!this.#isFor(watch)) return false;
    this.#note(watch, 'too late');
    return true;
  }

  _ask(watch: Watch): void {
    if (this.#due?.has(watch)) this.#due.set(watch, true);
  }

  _hear(watch: Watch): void {
    this.#note(watch, 'heard');
  }

  /** Gives a subscription this reason, if the emit was still to call it. */
  _interrupt(watch: Watch, reason: Reason, by: string | undefined): void {
    if (this.#due?.get(watch) === false && !this.#flight._canceled) this.#note(watch, reason, by);
  }

  _drop(watch: Watch): void {
    this.#due?.delete(watch);
  }

  /**
   * With no cancel and no runaway, what is left was aimed and the event's getter gave no target, or
   * it is a weak bag's, whose owner has been collected.
   */
  _finish(runaway: boolean): void {
    if (!this.#due) return;
    const { canceledBy, _route: route } = this.#entry;
    for (const [watch, asked] of this.#due) {
      if (asked) this.#note(watch, 'filtered');
      else if (canceledBy) this.#note(watch, 'canceled', canceledBy);
      else if (runaway) this.#note(watch, 'runaway');
      else if (route._target === UNKNOWN_TARGET) this.#note(watch, 'another target');
    }
  }

  /** Whether the event's target lets the subscription hear it. If not, that is its outcome. */
  #isFor(watch: Watch): boolean {
    const route = this.#entry._route;
    this.#seen.push(watch);
    if (watch._isAimedPast(route)) {
      const by = route._target === undefined ? undefined : nameOfKey(route._target);
      this.#note(watch, 'another target', by);
      return false;
    }
    if (!route._stale || watch._target === undefined) return true;
    this.#note(watch, 'target dropped');
    return false;
  }

  #note(watch: Watch, reason: Reason, by?: string): void {
    this.#due?.delete(watch);
    this.#trail._note(watch, this.#entry, reason, by);
  }
}
