import {
  assertArgument,
  assertHandler,
  assertNoSurplus,
  assertTime,
  checkSubscription,
  isTime,
  OPTION,
} from '../core/internal/checks.js';
import { beginOperation, endOperation, Handle, stateOfBag } from '../core/internal/resources.js';
import { bagOf, type Host } from '../extend/hosts.js';
import type { Subscription, Tick } from '../index.js';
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

/** The options of `every`. */
export interface EveryOptions {
  /** The timer ends after this many calls. By default it never ends by itself. */
  readonly count?: number | undefined;
}

class HandlerTimer extends Timer {
  /** This is set only in a timer of `every` that has a `count`. */
  declare _callsLeft: number | undefined;

  get _kind(): 'timer' {
    return 'timer';
  }

  _fire(tick: Tick): void {
    const isLast = this._callsLeft === undefined ? !this._repeats : --this._callsLeft === 0;
    this._call(tick, NO_ARGUMENTS, isLast);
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

function start(timer: HandlerTimer): Countdown {
  const operation = beginOperation();
  if (!timer._bag.disposed) timer._register();
  endOperation(timer._state, operation);
  return new CountdownHandle(timer);
}

/**
 * Calls a handler once, after `ms` of game time. The timer pauses, slows down and ends with its
 * host.
 *
 * @param host - A bag, an entity or a connected engine's object. If the host has already ended, the
 * timer does not start.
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
  if (arguments.length > 3) assertNoSurplus(arguments[3]);
  assertTime(ms);
  assertHandler(handler);
  return start(new HandlerTimer(bag, handler, ms, false));
}

/**
 * Calls a handler each time that `ms` of game time has passed, with no drift. The timer pauses,
 * slows down and ends with its host.
 *
 * @param host - A bag, an entity or a connected engine's object. If the host has already ended, the
 * timer does not start.
 * @param ms - The period.
 * @param handler - The function to call, with `this` set to the owner.
 * @param options - `count`, to end the timer after that many calls.
 * @returns A handle that ends the timer, and reads or sets the time until its next call.
 * @throws `TypeError` if `ms` is not a finite number above 0, or another argument is wrong.
 * @example
 * every(turret, 500, turret.shoot);
 */
export function every<Owner>(
  host: Host<Owner>,
  ms: number,
  handler: NoInfer<TimerHandler<Owner>>,
  options?: EveryOptions,
): Countdown {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), every);
  if (arguments.length > 4) assertNoSurplus(arguments[4]);
  assertArgument(isTime(ms) && ms > 0, 'a period in milliseconds: a finite number above 0', ms);
  checkSubscription(handler, options, { count: OPTION._limit });
  const timer = new HandlerTimer(bag, handler, ms, true);
  if (options?.count !== undefined && options.count !== Infinity) {
    timer._callsLeft = options.count;
    timer._isFinite = true;
  }
  return start(timer);
}
