import {
  type BagState,
  runDeferred,
  type Errors,
  mergeErrors,
  ownerOf,
  BagResource,
  recordRunawayCall,
} from '../core/internal.js';
import type { AnyHandler } from '../core/internal.js';
import type { Tick } from '../index.js';
import { type ClockTimer, type Clock, clockOf } from './clock.js';
import { roundWaitDown } from './rounding.js';

/** A wait on the game's clock, which pauses and ends with a bag. */
export abstract class Timer extends BagResource implements ClockTimer {
  declare readonly _clock: Clock;
  declare readonly _serial: number;
  declare readonly _ms: number;
  declare readonly _repeats: boolean;
  _heapIndex = -1;
  _leftMs = 0;
  _chain = 0;
  _tick = 0;

  constructor(bag: BagState, handler: Function, ms: number, repeats: boolean) {
    super(bag, handler);
    this._clock = clockOf(this._state);
    this._serial = this._clock._serial++;
    this._ms = roundWaitDown(ms);
    this._repeats = repeats;
  }

  /** Does what it waited for, and reports the errors of that. */
  protected abstract _onDue(tick: Tick, handler: AnyHandler, owner: unknown, bag: BagState): Errors;

  get _running(): boolean {
    return this._active && this._bag._listening;
  }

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

  _fire(tick: Tick): Errors {
    const { _state: state, _handler: handler, _bag: bag } = this;
    const owner = ownerOf(bag);
    // A weak bag's owner has been collected, and its finalizer runs late.
    if (owner === undefined && bag._weakOwner) {
      this._end('bag disposed');
      return undefined;
    }
    const probe = state._probe;
    probe?.call?.(this._row, handler, owner);
    if (!this._repeats) this._end('once');
    const errors = this._onDue(tick, handler, owner, bag);
    recordRunawayCall(state, tick, handler, owner);
    probe?.called?.();
    return mergeErrors(errors, runDeferred(state));
  }
}
