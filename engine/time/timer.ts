import { BagResource, controlOf, type Errors } from '../core/internal/resources.js';
import type { SubscriptionBag, Tick } from '../index.js';
import { type Clock, clockOf, type ClockTimer } from './clock.js';
import { roundWaitDown } from './rounding.js';

/** A wait on the game's clock, which pauses and ends with a bag. */
export abstract class Timer extends BagResource<SubscriptionBag> implements ClockTimer {
  declare readonly _clock: Clock;
  declare readonly _serial: number;
  declare readonly _ms: number;
  declare readonly _repeats: boolean;
  _heapIndex = -1;
  _leftMs = 0;
  _chain = 0;
  _tick = 0;

  constructor(bag: SubscriptionBag, handler: Function, ms: number, repeats: boolean) {
    super(bag, handler);
    this._clock = clockOf(controlOf(bag));
    this._serial = this._clock._serial++;
    this._ms = roundWaitDown(ms);
    this._repeats = repeats;
  }

  /** Does what the timer was waiting for, and returns the errors that are left to throw. */
  abstract _fire(tick: Tick): Errors;

  override _register(): void {
    super._register();
    this._clock._add(this);
  }

  _onListeningChanged(): void {
    if (this._running) this._clock._resume(this);
    else this._clock._pause(this);
  }

  override _onEnded(): void {
    this._clock._remove(this);
    this._leftMs = 0;
    super._onEnded();
  }
}
