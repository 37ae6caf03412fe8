import type { TimeScale } from '../core/internal/bindings.js';
import { Resource } from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import type { SubscriptionBag, Tick } from '../index.js';
import { type Clock, clockOf, type ClockTimer } from './clock.js';
import { roundWaitDown } from './rounding.js';

/**
 * The base class of the timers of `after`, `every` and `sleep`. A timer waits for game time, and is
 * owned by a bag.
 */
export abstract class Timer extends Resource<SubscriptionBag> implements ClockTimer {
  declare readonly _clock: Clock;
  declare readonly _serial: number;
  declare _ms: number;
  declare readonly _repeats: boolean;
  _heapIndex = -1;
  _leftMs = 0;
  _appliedScale = 1;
  _chain = 0;
  _tick = 0;

  constructor(bag: SubscriptionBag, handler: Function, ms: number, repeats: boolean) {
    super(bag, handler);
    this._clock = clockOf(this._state);
    this._serial = this._clock._serial++;
    this._ms = roundWaitDown(ms);
    this._repeats = repeats;
    this._isFinite = !repeats;
  }

  get _scale(): TimeScale {
    return this._bag._timeScale;
  }

  abstract _fire(tick: Tick): void;

  override _register(): void {
    super._register();
    this._clock._add(this);
  }

  override _onPause(): void {
    this._clock._pause(this);
  }

  override _onResume(): void {
    this._clock._resume(this);
  }

  override _onRescale(): void {
    this._clock._rescale(this);
  }

  override _onPark(): void {
    this._clock._remove(this);
  }

  override _onRestore(): void {
    this._clock._restore(this);
  }

  protected _onEnd(_cause: EndCause): void {
    this._clock._remove(this);
    this._leftMs = 0;
  }
}
