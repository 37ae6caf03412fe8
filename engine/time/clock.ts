import type { TimeScale } from '../core/internal/bindings.js';
import { argumentError, isTime } from '../core/internal/checks.js';
import {
  BagState,
  type BusState,
  defer,
  handleError,
  subscribeInternally,
  type SubscriptionRecord,
} from '../core/internal/resources.js';
import { Tick } from '../index.js';
import { Heap, type Scheduled } from './heap.js';
import { EXACT_MS, MAX_SCALE, roundTickUp, roundWaitDown } from './rounding.js';

/** The most times that one timer, or one chain of timers, fires in a tick. */
const MAX_FIRINGS = 1000;
/** A timer with one of these as its `_chain` was started in this tick, and must not fire in it. */
const CREATED_IN_TICK = -1;
const RESET_IN_TICK = -2;

/** A timer, as its clock sees it. Only the clock writes its fields. */
export interface ClockTimer extends Scheduled {
  /** The timer's period. For a timer that fires only once, this is the delay that was last set. */
  _ms: number;
  /**
   * While the timer is outside the heap, this is its remaining time. While the timer is in the
   * heap, this is only the tiny part that was lost to rounding. Both are in the bag's scaled time.
   */
  _leftMs: number;
  /**
   * The time scale that was used to compute the timer's due time. If `_scale` changes, this
   * field is updated at the next tick.
   */
  _appliedScale: number;
  /** The timer's chain. This field is valid only while `_tick` is the current tick. */
  _chain: number;
  _tick: number;
  /** The time scale that the timer counts in. */
  readonly _scale: TimeScale;
  readonly _running: boolean;
  readonly _repeats: boolean;
  _fire(tick: Tick): void;
}

/**
 * The game time of one bus, and the timers that wait for it. All timers share one heap, ordered by
 * the unscaled time at which they are due. While there are timers, the clock has two subscriptions
 * to `Tick`. One runs before every handler and advances the time. The other runs after every
 * handler and fires the timers.
 */
export class Clock {
  /** How many timers have been created. */
  _serial = 0;
  readonly #state: BusState;
  readonly #heap = new Heap<ClockTimer>();
  #timers = 0;
  #subscriptions: SubscriptionRecord[] = [];

  /** The time at the end of the latest tick. */
  #nowMs = 0;
  #tick = 0;
  /** Whether a timer is firing. If so, the next two fields hold its due time and its chain. */
  #firing = false;
  #firingMs = 0;
  #firingChain = 0;
  /**
   * How often each chain has fired in this tick. A chain is a timer together with the timers that
   * its handler starts, the timers that their handlers start, and so on.
   */
  readonly #firings: number[] = [];
  #chains = 0;
  /** The timers that are due, but must wait for the next tick. */
  readonly #postponed: ClockTimer[] = [];
  /** The timers whose bag has a new time scale, which applies from the next tick. */
  readonly #toRescale = new Set<ClockTimer>();

  constructor(state: BusState) {
    this.#state = state;
  }

  /** Takes back a paused timer after `_remove`. */
  _restore(timer: ClockTimer): void {
    this.#count();
    timer._appliedScale = Math.min(timer._scale._value, MAX_SCALE);
  }

  _add(timer: ClockTimer): void {
    this.#count();
    // A new timer may have to fire in the current tick, so it starts with this tick's time scale.
    const scale = timer._scale._atStartOf(this.#state._tickNumber);
    timer._appliedScale = Math.min(scale, MAX_SCALE);
    if (scale !== timer._scale._value) this._rescale(timer);
    this.#start(timer, timer._ms, CREATED_IN_TICK);
  }

  _remove(timer: ClockTimer): void {
    this.#heap._delete(timer);
    if (this.#toRescale.size > 0) this.#toRescale.delete(timer);
    if (--this.#timers === 0) defer(this.#state, this.#unsubscribeIfIdle);
  }

  _pause(timer: ClockTimer): void {
    timer._leftMs = this.#timeLeft(timer, this.#nowMs);
    this.#heap._delete(timer);
  }

  _resume(timer: ClockTimer): void {
    this.#schedule(timer, this.#nowMs);
  }

  _rescale(timer: ClockTimer): void {
    this.#toRescale.add(timer);
  }

  _remainingMs(timer: ClockTimer): number {
    return Math.max(0, this.#timeLeft(timer, this.#firing ? this.#firingMs : this.#nowMs));
  }

  _setRemainingMs(timer: ClockTimer, ms: number): void {
    if (!timer._repeats) timer._ms = ms;
    this.#start(timer, ms, RESET_IN_TICK);
  }

  /**
   * Unsubscribes from `Tick` if no timer is left. Does nothing while a timer is firing, because
   * that timer's handler may start another timer.
   */
  readonly #unsubscribeIfIdle = (): void => {
    if (this.#timers > 0 || this.#firing) return;
    for (const each of this.#subscriptions.splice(0)) each._end('disposed');
  };

  /**
   * If a firing timer starts this timer, the delay counts from the firing timer's due time, so a
   * chain does not drift. Any other delay, and any delay of 0, counts from the end of the tick.
   */
  #start(timer: ClockTimer, ms: number, noChain: number): void {
    const joinsChain = ms > 0 && this.#firing;
    timer._tick = this.#tick;
    timer._chain = joinsChain ? this.#firingChain : noChain;
    timer._leftMs = ms;
    if (timer._running) this.#schedule(timer, joinsChain ? this.#firingMs : this.#nowMs);
  }

  /** Puts a timer in the heap, to be due when its `_leftMs` has passed after `fromMs`. */
  #schedule(timer: ClockTimer, fromMs: number): void {
    const { _leftMs: leftMs, _appliedScale: scale } = timer;
    // The time left is negative if the timer was already due when it was paused.
    const waitMs = leftMs > 0 ? roundWaitDown(leftMs / scale) : leftMs / scale;
    // At a scale of 0 the timer stands still, outside the heap.
    if (!Number.isFinite(waitMs)) return this.#heap._delete(timer);
    this.#heap._set(timer, fromMs + waitMs);
    timer._leftMs = leftMs - waitMs * scale;
  }

  #timeLeft(timer: ClockTimer, atMs: number): number {
    if (timer._heapIndex < 0) return timer._leftMs;
    return (this.#heap._timeOf(timer) - atMs) * timer._appliedScale + timer._leftMs;
  }

  /** Counts one more timer, and subscribes to `Tick` if the clock is not subscribed. */
  #count(): void {
    this.#timers++;
    if (this.#subscriptions[0]?._active) return;
    const bag = new BagState(this.#state, undefined);
    this.#subscriptions = [
      subscribeInternally(this.#state, bag, Tick, Infinity, (tick: Tick) => this.#advance(tick)),
      subscribeInternally(this.#state, bag, Tick, -Infinity, (tick: Tick) => this.#fireAll(tick)),
    ];
  }

  #advance(tick: Tick): void {
    const { deltaMs } = tick;
    if (!isTime(deltaMs)) return this.#reportBadTick(tick);
    // If a timer emits a Tick, count it as part of the current tick. Otherwise it would reset the
    // limit on firings and could loop forever.
    if (!this.#firing) {
      this.#tick = ++this.#state._tickNumber;
      this.#chains = 0;
      if (this.#toRescale.size > 0) this.#applyNewScales();
    }
    this.#nowMs += roundTickUp(deltaMs);
    if (this.#nowMs > EXACT_MS) {
      this.#heap._rewind(this.#nowMs);
      this.#firingMs -= this.#nowMs;
      this.#nowMs = 0;
    }
  }

  #applyNewScales(): void {
    for (const timer of this.#toRescale) {
      timer._leftMs = this.#timeLeft(timer, this.#nowMs);
      timer._appliedScale = Math.min(timer._scale._value, MAX_SCALE);
      if (timer._running) this._resume(timer);
    }
    this.#toRescale.clear();
  }

  #reportBadTick(tick: Tick): void {
    const wanted = "a Tick's deltaMs to be a finite number of 0 or more, while timers are waiting";
    handleError(this.#state, argumentError(wanted, tick.deltaMs), tick, this.#advance, undefined);
  }

  #fireAll(tick: Tick): void {
    if (this.#firing || !this.#nextDue()) return;
    try {
      for (let timer = this.#nextDue(); timer && !this.#state._runaway; timer = this.#nextDue()) {
        if (this.#countFiring(timer)) this.#fire(timer, tick);
        else this.#postpone(timer);
      }
    } finally {
      this.#firing = false;
      for (let timer = this.#postponed.pop(); timer; timer = this.#postponed.pop()) {
        if (timer._running && timer._heapIndex < 0) this._resume(timer);
      }
    }
    this.#unsubscribeIfIdle();
  }

  #nextDue(): ClockTimer | undefined {
    const timer = this.#heap._first;
    return timer && this.#heap._timeOf(timer) <= this.#nowMs ? timer : undefined;
  }

  /** Counts one more firing for the timer's chain, and returns whether the timer may fire. */
  #countFiring(timer: ClockTimer): boolean {
    if (timer._tick !== this.#tick) {
      timer._tick = this.#tick;
      timer._chain = this.#chains++;
      this.#firings[timer._chain] = 0;
    }
    return timer._chain >= 0 && this.#firings[timer._chain]!++ < MAX_FIRINGS;
  }

  /** Restarts a timer from the end of this tick. Any overdue firings of the timer are skipped. */
  #postpone(timer: ClockTimer): void {
    this.#heap._delete(timer);
    timer._leftMs = timer._chain === RESET_IN_TICK ? 0 : timer._ms;
    this.#postponed.push(timer);
  }

  #fire(timer: ClockTimer, tick: Tick): void {
    this.#firing = true;
    this.#firingChain = timer._chain;
    this.#firingMs = this.#heap._timeOf(timer);
    if (timer._repeats) {
      // The next period includes what this one lost to rounding, so the error does not build up.
      timer._leftMs = timer._ms + Math.max(0, timer._leftMs);
      this.#schedule(timer, this.#firingMs);
    }
    timer._fire(tick);
  }
}

const clocks = new WeakMap<BusState, Clock>();

export function clockOf(state: BusState): Clock {
  let clock = clocks.get(state);
  if (clock === undefined) {
    clock = new Clock(state);
    clocks.set(state, clock);
  }
  return clock;
}
