import {
  type AnyHandler,
  type BagState,
  assertArgument,
  assertHandler,
  type Errors,
  Handle,
  stateOfBag,
  handleError,
  runDeferredAndThrow,
  reportRejection,
} from '../core/internal.js';
import type { Subscription, Tick } from '../index.js';
import { bagOf, assertTime, isTime } from './arguments.js';
import { roundForUser } from './rounding.js';
import { Timer } from './timer.js';
import type { Host, TimerHandler } from './types.js';

/** The handle that `after` returns. */
export interface Countdown extends Subscription {
  /** The game time until it fires. It stands still while its bag is paused, and is 0 once it ends. */
  readonly remainingMs: number;
}

class HandlerTimer extends Timer {
  get _kind(): 'timer' {
    return 'timer';
  }

  protected _onDue(event: Tick, handler: AnyHandler, owner: unknown, bag: BagState): Errors {
    try {
      const result: unknown = (handler as Function).call(owner);
      reportRejection(this._state, result, bag, event, handler, owner);
      return undefined;
    } catch (error) {
      return handleError(this._state, error, event, handler, owner);
    }
  }
}

class CountdownHandle extends Handle<Timer> implements Countdown {
  get remainingMs(): number {
    const timer = this._subject();
    return roundForUser(timer._clock._remainingMs(timer));
  }
}

function start(bag: BagState, ms: number, handler: Function, repeats: boolean): Timer {
  assertHandler(handler);
  const timer = new HandlerTimer(bag, handler, ms, repeats);
  if (!bag._disposed) timer._register();
  runDeferredAndThrow(timer._state);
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
  stateOfBag(bag)._probe?.site?.(new Error(), after);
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
  stateOfBag(bag)._probe?.site?.(new Error(), every);
  assertArgument(isTime(ms) && ms > 0, 'a period in milliseconds: a finite number above 0', ms);
  return new Handle(start(bag, ms, handler, true));
}
