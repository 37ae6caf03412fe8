import { assertArgument, assertHandler } from '../core/internal/checks.js';
import { controlOf, type Errors, Handle, throwIfAny } from '../core/internal/resources.js';
import type { Subscription, SubscriptionBag, Tick } from '../index.js';
import { assertTime, bagOf, isTime } from './arguments.js';
import { roundForUser } from './rounding.js';
import { Timer } from './timer.js';
import type { Host, TimerHandler } from './types.js';

/** The handle that `after` returns. */
export interface Countdown extends Subscription {
  /** The game time until it fires. It stands still while its bag is paused, and is 0 once it ends. */
  readonly remainingMs: number;
}

const NO_ARGUMENTS: readonly unknown[] = [];

class HandlerTimer extends Timer {
  get _kind(): 'timer' {
    return 'timer';
  }

  _fire(tick: Tick): Errors {
    return this._call(tick, NO_ARGUMENTS, !this._repeats);
  }
}

class CountdownHandle extends Handle<Timer> implements Countdown {
  get remainingMs(): number {
    const timer = this._subject();
    return roundForUser(timer._clock._remainingMs(timer));
  }
}

function start(bag: SubscriptionBag, ms: number, handler: Function, repeats: boolean): Timer {
  assertHandler(handler);
  const timer = new HandlerTimer(bag, handler, ms, repeats);
  if (!bag.disposed) timer._register();
  throwIfAny(controlOf(bag)._runDeferred());
  return timer;
}

/**
 * Calls a handler once, when the bag or entity has listened for this much game time.
 *
 * @example
 * after(bomb, 2000, bomb.explode);
 */
export function after<Owner>(
  host: Host<Owner>,
  ms: number,
  handler: NoInfer<TimerHandler<Owner>>,
): Countdown {
  const bag = bagOf(host);
  controlOf(bag)._siteHook?.(new Error(), after);
  assertTime(ms);
  return new CountdownHandle(start(bag, ms, handler, false));
}

/**
 * Calls a handler each time that the bag or entity has listened for this much game time, with no drift.
 *
 * @example
 * every(turret, 500, turret.shoot);
 */
export function every<Owner>(
  host: Host<Owner>,
  ms: number,
  handler: NoInfer<TimerHandler<Owner>>,
): Subscription {
  const bag = bagOf(host);
  controlOf(bag)._siteHook?.(new Error(), every);
  assertArgument(isTime(ms) && ms > 0, 'a period in milliseconds: a finite number above 0', ms);
  return new Handle(start(bag, ms, handler, true));
}
