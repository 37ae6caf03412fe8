import {
  attempt,
  type Errors,
  type Guard,
  type Hub,
  isRunaway,
  join,
  mistake,
  relay,
  report,
  schedule,
  subscribeApart,
} from '../core/internal.js';
import { Tick } from '../index.js';
import { isTime } from './arguments.js';
import { EXACT_MS, tickLength } from './grain.js';
import { Heap, type Scheduled } from './heap.js';

/** The most that one timer or chain fires in a tick. */
const MAX_FIRINGS = 1000;
/** In place of a chain: it must not fire in this tick. */
const HELD = -1;

/** A timer, as its clock sees it. The fields are the clock's to write. */
export interface Alarm extends Scheduled {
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
  readonly #hub: Hub;
  readonly #heap = new Heap<Alarm>();
  #timers = 0;
  #guards: Guard[] = [];

  /** The end of the latest tick. */
  #nowMs = 0;
  #tick = 0;
  /** The timer that is firing, and when it was due. */
  #firing: Alarm | undefined;
  #firingMs = 0;
  /** How often each chain has fired in this tick. A chain is a timer, and those that it makes. */
  readonly #firings: number[] = [];
  #chains = 0;
  /** Those that are due, but must wait for the next tick. */
  readonly #held: Alarm[] = [];

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  _add(timer: Alarm): void {
    this.#timers++;
    if (!this.#guards[0]?._active) this.#listen();
    // A wait of 0 has no remainder to carry, and lasts until the next tick.
    const maker = timer._ms > 0 ? this.#firing : undefined;
    timer._tick = this.#tick;
    timer._chain = maker ? maker._chain : HELD;
    if (timer._running) this.#heap._set(timer, (maker ? this.#firingMs : this.#nowMs) + timer._ms);
    else timer._leftMs = timer._ms;
  }

  _remove(timer: Alarm): void {
    this.#heap._delete(timer);
    if (--this.#timers === 0) schedule(this.#hub, this);
  }

  _pause(timer: Alarm): void {
    if (timer._place >= 0) timer._leftMs = this.#heap._timeOf(timer) - this.#nowMs;
    this.#heap._delete(timer);
  }

  _resume(timer: Alarm): void {
    this.#heap._set(timer, this.#nowMs + timer._leftMs);
  }

  _remainingMs(timer: Alarm): number {
    if (timer._place < 0) return Math.max(0, timer._leftMs);
    return Math.max(0, this.#heap._timeOf(timer) - (this.#firing ? this.#firingMs : this.#nowMs));
  }

  /** Leaves the bus if no timer is left. One that is firing may yet make another. */
  _run(): Errors {
    if (this.#timers > 0 || this.#firing) return undefined;
    let errors: Errors;
    const guards = this.#guards;
    this.#guards = [];
    for (const guard of guards) errors = join(errors, attempt(guard._dispose, guard));
    return errors;
  }

  #listen(): void {
    const advance = relay(this.#hub, (tick: Tick) => this.#advance(tick));
    const fire = relay(this.#hub, (tick: Tick) => this.#fireAll(tick));
    subscribeApart(advance, Tick, Infinity);
    subscribeApart(fire, Tick, -Infinity);
    this.#guards = [advance, fire];
  }

  #advance(tick: Tick): Errors {
    const { deltaMs } = tick;
    if (!isTime(deltaMs)) return this.#refuse(tick);
    this.#nowMs += tickLength(deltaMs);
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
    return report(this.#hub, mistake(wanted, tick.deltaMs), tick, this.#advance, undefined);
  }

  #fireAll(tick: Tick): Errors {
    if (this.#firing || !this.#due()) return undefined;
    let errors: Errors;
    try {
      for (let timer = this.#due(); timer && !isRunaway(this.#hub); timer = this.#due()) {
        if (this.#mayFire(timer)) errors = join(errors, this.#fire(timer, tick));
        else this.#hold(timer);
      }
    } finally {
      this.#firing = undefined;
      for (let timer = this.#held.pop(); timer; timer = this.#held.pop()) {
        if (timer._running && timer._place < 0) this._resume(timer);
      }
    }
    return join(errors, this._run());
  }

  #due(): Alarm | undefined {
    const timer = this.#heap._first;
    return timer && this.#heap._timeOf(timer) <= this.#nowMs ? timer : undefined;
  }

  #mayFire(timer: Alarm): boolean {
    if (timer._tick !== this.#tick) {
      timer._tick = this.#tick;
      timer._chain = this.#chains++;
      this.#firings[timer._chain] = 0;
    }
    return timer._chain !== HELD && this.#firings[timer._chain]!++ < MAX_FIRINGS;
  }

  /** Starts a timer afresh from the end of this tick, which drops what it had to catch up on. */
  #hold(timer: Alarm): void {
    this.#heap._delete(timer);
    timer._leftMs = timer._ms;
    this.#held.push(timer);
  }

  #fire(timer: Alarm, tick: Tick): Errors {
    this.#firing = timer;
    this.#firingMs = this.#heap._timeOf(timer);
    if (timer._repeats) this.#heap._set(timer, this.#firingMs + timer._ms);
    return timer._fire(tick);
  }
}

const clocks = new WeakMap<Hub, Clock>();

export function clockOf(hub: Hub): Clock {
  let clock = clocks.get(hub);
  if (clock === undefined) {
    clock = new Clock(hub);
    clocks.set(hub, clock);
  }
  return clock;
}
