import { assertArgument, assertHandler, assertTime, isTime } from '../core/internal/checks.js';
import { beginOperation, endOperation, Handle, stateOfBag } from '../core/internal/resources.js';
import type { Subscription, SubscriptionBag, Tick } from '../index.js';
import { bagOf, type Host } from './hosts.js';
import { roundForUser, roundFromUser } from './rounding.js';
import { Timer } from './timer.js';

/** The handle that `after` and `every` return. */
export interface Countdown extends Subscription {
  /**
   * The time until the timer next fires, in its bag's scaled time, rounded to the microsecond. The
   * value does not count down while the bag is paused, and is 0 once the timer has ended. Set it to
   * extend a timer or to restore a saved one. Setting it does not change the period of `every`, and
   * has no effect if the timer has ended or already has that value.
   *
   * @throws `TypeError` if it is set to anything but a finite number of 0 or more.
   */
  remainingMs: number;
}

/** The function that a timer calls, with `this` set to `Owner`. The function may be async. */
export type TimerHandler<Owner> = ((this: Owner) => void) | ((this: Owner) => Promise<unknown>);

const NO_ARGUMENTS: readonly unknown[] = [];

class HandlerTimer extends Timer {
  get _kind(): 'timer' {
    return 'timer';
  }

  _fire(tick: Tick): void {
    this._call(tick, NO_ARGUMENTS, !this._repeats);
  }
}

class CountdownHandle extends Handle<Timer> implements Countdown {
  get remainingMs(): number {
    const timer = this._subject();
    return roundForUser(timer._clock._remainingMs(timer));
  }

  set remainingMs(ms: number) {
    assertTime(ms);
    const timer = this._subject();
    // For a timer that is due, `remainingMs` is 0. If writing that 0 back restarted the timer, a
    // handler that wrote it on every tick would keep the timer from ever firing.
    if (!timer._active || ms === this.remainingMs) return;
    timer._clock._setRemainingMs(timer, roundFromUser(ms));
  }
}

function start(bag: SubscriptionBag, ms: number, handler: Function, repeats: boolean): Countdown {
  assertHandler(handler);
  const timer = new HandlerTimer(bag, handler, ms, repeats);
  const operation = beginOperation();
  if (!bag.disposed) timer._register();
  endOperation(timer._state, operation);
  return new CountdownHandle(timer);
}

/**
 * Calls a handler once, after `ms` of game time. The timer pauses, slows down and ends with its
 * host.
 *
 * @param host - A bag or an entity. If the host is already disposed, the timer does not start.
 * @param ms - The delay. A delay of 0 lasts until the next tick.
 * @param handler - The function to call, with `this` set to the owner.
 * @returns A handle that ends the timer, and reads or sets its remaining time.
 * @throws `TypeError` if `ms` is not a finite number of 0 or more, or another argument is wrong.
 * @example
 * const fuse = after(bomb, 2000, bomb.explode);
 * fuse.remainingMs += 500;
 */
export function after<Owner>(
  host: Host<Owner>,
  ms: number,
  handler: NoInfer<TimerHandler<Owner>>,
): Countdown {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), after);
  assertTime(ms);
  return start(bag, ms, handler, false);
}

/**
 * Calls a handler each time that `ms` of game time has passed, with no drift. The timer pauses,
 * slows down and ends with its host.
 *
 * @param host - A bag or an entity. If the host is already disposed, the timer does not start.
 * @param ms - The period.
 * @param handler - The function to call, with `this` set to the owner.
 * @returns A handle that ends the timer, and reads or sets the time until its next call.
 * @throws `TypeError` if `ms` is not a finite number above 0, or another argument is wrong.
 * @example
 * every(turret, 500, turret.shoot);
 */
export function every<Owner>(
  host: Host<Owner>,
  ms: number,
  handler: NoInfer<TimerHandler<Owner>>,
): Countdown {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), every);
  assertArgument(isTime(ms) && ms > 0, 'a period in milliseconds: a finite number above 0', ms);
  return start(bag, ms, handler, true);
}
