import { argumentError } from '../core/internal/checks.js';
import { type BusControl, type Errors, mergeErrors, tryCall } from '../core/internal/resources.js';
import { Tick } from '../index.js';
import { isTime } from './arguments.js';
import { Heap, type Scheduled } from './heap.js';
import { EXACT_MS, roundTickUp } from './rounding.js';

/** The most that one timer or chain fires in a tick. */
const MAX_FIRINGS = 1000;
/** In place of a chain: it must not fire in this tick. */
const HELD = -1;

/** A timer, as its clock sees it. The fields are the clock's to write. */
export interface ClockTimer extends Scheduled {
  /** Its wait, or its period. */
  readonly _ms: number;
  /** While it is out of the heap: how long it has left. */
  _leftMs: number;
  /** The chain that it belongs to, which counts only while `_tick` is the current tick. */
  _chain: number;
  _tick: number;
  /** Whether it has not ended, and its bag is listening. */
  readonly _running: boolean;
  readonly _repeats: boolean;
  _fire(tick: Tick): Errors;
}

/**
 * The game time of one bus, and the timers that wait on it. While it has any, it hears each `Tick`
 * twice: first of all to advance, and last of all to fire.
 */
export class Clock {
  /** How many timers it has had. */
  _serial = 0;
  readonly #control: BusControl;
  readonly #heap = new Heap<ClockTimer>();
  #timers = 0;
  #subscriptions: ReturnType<BusControl['_subscribe']>[] = [];

  /** The end of the latest tick. */
  #nowMs = 0;
  #tick = 0;
  /** The timer that is firing, and when it was due. */
  #firing: ClockTimer | undefined;
  #firingMs = 0;
  /** How often each chain has fired in this tick. A chain is a timer, and those that it makes. */
  readonly #firings: number[] = [];
  #chains = 0;
  /** Those that are due, but must wait for the next tick. */
  readonly #held: ClockTimer[] = [];

  constructor(control: BusControl) {
    this.#control = control;
  }

  _add(timer: ClockTimer): void {
    this.#timers++;
    if (!this.#subscriptions[0]?._active) this.#listen();
    // A wait of 0 has no remainder to carry, and lasts until the next tick.
    const maker = timer._ms > 0 ? this.#firing : undefined;
    timer._tick = this.#tick;
    timer._chain = maker ? maker._chain : HELD;
    if (timer._running) this.#heap._set(timer, (maker ? this.#firingMs : this.#nowMs) + timer._ms);
    else timer._leftMs = timer._ms;
  }

  _remove(timer: ClockTimer): void {
    this.#heap._delete(timer);
    if (--this.#timers === 0) this.#control._defer(this);
  }

  _pause(timer: ClockTimer): void {
    if (timer._heapIndex >= 0) timer._leftMs = this.#heap._timeOf(timer) - this.#nowMs;
    this.#heap._delete(timer);
  }

  _resume(timer: ClockTimer): void {
    this.#heap._set(timer, this.#nowMs + timer._leftMs);
  }

  _remainingMs(timer: ClockTimer): number {
    if (timer._heapIndex < 0) return Math.max(0, timer._leftMs);
    return Math.max(0, this.#heap._timeOf(timer) - (this.#firing ? this.#firingMs : this.#nowMs));
  }

  /** Leaves the bus if no timer is left. One that is firing may yet make another. */
  _run(): Errors {
    if (this.#timers > 0 || this.#firing) return undefined;
    let errors: Errors;
    const subscriptions = this.#subscriptions;
    this.#subscriptions = [];
    for (const each of subscriptions) errors = mergeErrors(errors, tryCall(each._dispose, each));
    return errors;
  }

  #listen(): void {
    this.#subscriptions = [
      this.#control._subscribe(Tick, Infinity, (tick: Tick) => this.#advance(tick)),
      this.#control._subscribe(Tick, -Infinity, (tick: Tick) => this.#fireAll(tick)),
    ];
  }

  #advance(tick: Tick): Errors {
    const { deltaMs } = tick;
    if (!isTime(deltaMs)) return this.#refuse(tick);
    this.#nowMs += roundTickUp(deltaMs);
    if (this.#nowMs > EXACT_MS) {
      this.#heap._rewind(this.#nowMs);
      this.#firingMs -= this.#nowMs;
      this.#nowMs = 0;
    }
    // A tick that a timer emits only lengthens the one in flight, and so cannot renew its allowance.
    if (this.#firing) return undefined;
    this.#tick++;
    this.#chains = 0;
    return undefined;
  }

  #refuse(tick: Tick): Errors {
    const wanted = "a Tick's deltaMs to be a finite number of 0 or more, while timers are waiting";
    const context = { event: tick, handler: this.#advance, owner: undefined };
    return this.#control._handleError(argumentError(wanted, tick.deltaMs), context);
  }

  #fireAll(tick: Tick): Errors {
    if (this.#firing || !this.#due()) return undefined;
    let errors: Errors;
    try {
      for (let timer = this.#due(); timer && !this.#control._isRunaway; timer = this.#due()) {
        if (this.#mayFire(timer)) errors = mergeErrors(errors, this.#fire(timer, tick));
        else this.#hold(timer);
      }
    } finally {
      this.#firing = undefined;
      for (let timer = this.#held.pop(); timer; timer = this.#held.pop()) {
        if (timer._running && timer._heapIndex < 0) this._resume(timer);
      }
    }
    return mergeErrors(errors, this._run());
  }

  #due(): ClockTimer | undefined {
    const timer = this.#heap._first;
    return timer && this.#heap._timeOf(timer) <= this.#nowMs ? timer : undefined;
  }

  #mayFire(timer: ClockTimer): boolean {
    if (timer._tick !== this.#tick) {
      timer._tick = this.#tick;
      timer._chain = this.#chains++;
      this.#firings[timer._chain] = 0;
    }
    return timer._chain !== HELD && this.#firings[timer._chain]!++ < MAX_FIRINGS;
  }

  /** Starts a timer afresh from the end of this tick, which drops what it had to catch up on. */
  #hold(timer: ClockTimer): void {
    this.#heap._delete(timer);
    timer._leftMs = timer._ms;
    this.#held.push(timer);
  }

  #fire(timer: ClockTimer, tick: Tick): Errors {
    this.#firing = timer;
    this.#firingMs = this.#heap._timeOf(timer);
    if (timer._repeats) this.#heap._set(timer, this.#firingMs + timer._ms);
    return timer._fire(tick);
  }
}

const clocks = new WeakMap<BusControl, Clock>();

export function clockOf(control: BusControl): Clock {
  let clock = clocks.get(control);
  if (clock === undefined) {
    clock = new Clock(control);
    clocks.set(control, clock);
  }
  return clock;
}
