/** Time scales, and the copies of a `Tick` that the handlers of a scaled bag receive. */

import { Tick } from '../events/tick.js';

/**
 * A bag's own time scale, multiplied by the scales that it inherits. The bags of a subtree share
 * one object, so reading it during an emit is rarely a cache miss. A change replaces the object.
 */
export class TimeScale {
  readonly _value: number;
  /**
   * `_tick` is the number of the clock's tick in which the scale got this value.
   * `_valueAtTickStart` is the value when that tick began.
   */
  readonly _tick: number;
  readonly _valueAtTickStart: number;

  constructor(value: number, tick: number, valueAtTickStart: number) {
    this._value = value;
    this._tick = tick;
    this._valueAtTickStart = valueAtTickStart;
  }

  /** The value when the clock's current tick began. */
  _atStartOf(tick: number): number {
    return tick === this._tick ? this._valueAtTickStart : this._value;
  }
}

export const NORMAL_SPEED = new TimeScale(1, -1, 1);

/**
 * The scaled copies of one emitted tick, one for each different scale. A copy is never changed or
 * reused in a later emit, because a handler may keep it.
 */
export class ScaledTicks {
  readonly _source: Tick;
  readonly #byScale = new Map<number, Tick>();
  /** The result of the last lookup. Neighbouring handlers mostly have the same scale. */
  #lastScale: TimeScale | undefined;
  #lastTick: Tick | undefined;

  constructor(source: Tick) {
    this._source = source;
  }

  _at(scale: TimeScale): Tick {
    if (scale !== this.#lastScale) {
      this.#lastTick = this.#byScale.get(scale._value) ?? this.#copy(scale._value);
      this.#lastScale = scale;
    }
    return this.#lastTick!;
  }

  #copy(scale: number): Tick {
    const source = this._source;
    const deltaMs = Math.min(source.deltaMs * scale, Number.MAX_VALUE);
    // The constructor of a subclass may take any arguments, so it is not called. A plain `Tick` is
    // copied with its constructor, so that handlers see ticks of only one shape.
    const blank =
      source.constructor === Tick ? new Tick(0) : Object.create(Object.getPrototypeOf(source));
    const copy: Tick = Object.assign(blank, source, { deltaMs });
    this.#byScale.set(scale, copy);
    return copy;
  }
}
