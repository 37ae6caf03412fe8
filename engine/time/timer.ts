import {
  type BagNode,
  catchUp,
  type Errors,
  join,
  ownerOf,
  Tie,
  unwind,
} from '../core/internal.js';
import type { AnyHandler } from '../core/internal.js';
import type { Tick } from '../index.js';
import { type Alarm, type Clock, clockOf } from './clock.js';
import { waitLength } from './grain.js';

/** A wait on the game's clock, which pauses and ends with a bag. */
export abstract class Timer extends Tie implements Alarm {
  declare readonly _clock: Clock;
  declare readonly _serial: number;
  declare readonly _ms: number;
  declare readonly _repeats: boolean;
  _place = -1;
  _leftMs = 0;
  _chain = 0;
  _tick = 0;

  constructor(bag: BagNode, handler: Function, ms: number, repeats: boolean) {
    super(bag, handler);
    this._clock = clockOf(this._hub);
    this._serial = this._clock._serial++;
    this._ms = waitLength(ms);
    this._repeats = repeats;
  }

  /** Does what it waited for, and reports the errors of that. */
  protected abstract _ring(tick: Tick, handler: AnyHandler, owner: unknown, bag: BagNode): Errors;

  get _running(): boolean {
    return this._active && this._bag._listening;
  }

  override _tie(): void {
    super._tie();
    this._clock._add(this);
  }

  _switched(): void {
    if (this._running) this._clock._resume(this);
    else this._clock._pause(this);
  }

  override _ended(): void {
    this._clock._remove(this);
    this._leftMs = 0;
    super._ended();
  }

  _fire(tick: Tick): Errors {
    const { _hub: hub, _handler: handler, _bag: bag } = this;
    const owner = ownerOf(bag);
    // A weak bag's owner has been collected, and its finalizer runs late.
    if (owner === undefined && bag._weakOwner) {
      this._end('bag disposed');
      return undefined;
    }
    const probe = hub._probe;
    probe?.call?.(this._row, handler, owner);
    if (!this._repeats) this._end('once');
    const errors = this._ring(tick, handler, owner, bag);
    unwind(hub, tick, handler, owner);
    probe?.called?.();
    return join(errors, catchUp(hub));
  }
}
