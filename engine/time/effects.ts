/**
 * `pause` and `scaleTime`. Each call adds an effect to a bag. Effects stack, so they can begin and
 * end in any order.
 */

import {
  applyOwnScale,
  inheritedReasons,
  inheritsFrom,
  LEFT,
  multiplyScales,
  NORMAL_SPEED,
  PAUSED,
  setReason,
  type TimeScale,
} from '../core/internal/bindings.js';
import {
  assertArgument,
  assertNoSurplus,
  checkOptions,
  isInstance,
  isObject,
  isTime,
  type OptionRules,
} from '../core/internal/checks.js';
import {
  type BagState,
  type BusState,
  extrasOf,
  Handle,
  operate,
  operateInCallback,
  Resource,
  runDeferred,
  stateOfBag,
  Watcher,
} from '../core/internal/resources.js';
import type { EndCause } from '../core/internal/tools.js';
import { bagOf, type Host, nameOfHost } from '../extend/hosts.js';
import type { Subscription, SubscriptionBag } from '../index.js';
import { Timer } from './timer.js';

/** The options of `pause` and `scaleTime`. Without any, the effect lasts until it is disposed. */
export interface EffectOptions {
  /**
   * Ends the effect after this many milliseconds of the time of the host's parent. The time of a
   * factor also stands still while the host itself is paused.
   */
  readonly forMs?: number | undefined;
  /** Ends the effect when this other host ends or leaves the stage. */
  readonly while?: Host<unknown> | undefined;
}

const RULES: OptionRules = {
  forMs: ['a finite number of 0 or more', isTime],
  while: ['a bag, an Entity or an object of a connected engine', isObject],
};

/** The effects of one bag. */
class Effects {
  readonly #bag: BagState;
  #pauses = 0;
  /** How many effects have each factor. The product is computed afresh, so no rounding remains. */
  readonly #factors = new Map<number, number>();
  readonly _timed = new Set<Effect>();

  constructor(bag: BagState) {
    this.#bag = bag;
  }

  /** Counts an effect that has begun (1) or ended (-1). The caller must then call `_apply`. */
  _count(factor: number | undefined, change: number): void {
    if (factor === undefined) return void (this.#pauses += change);
    const count = (this.#factors.get(factor) ?? 0) + change;
    if (count === 0) this.#factors.delete(factor);
    else this.#factors.set(factor, count);
  }

  _apply(): void {
    const bag = this.#bag;
    if (bag._disposed) return;
    const state = stateOfBag(bag);
    let product = 1;
    for (const [factor, count] of this.#factors)
      product = multiplyScales(product, Math.min(factor ** count, Number.MAX_VALUE));
    bag._extras!._factor = product;
    applyOwnScale(state, bag, product);
    setReason(state, bag, PAUSED, this.#pauses > 0);
  }

  /** What the timed effects last saw: the parent's scale, and whether it and the bag were paused. */
  _parentScale = NORMAL_SPEED;
  _isParentPaused = false;
  _isHostPaused = false;

  /**
   * The core calls this whenever the bag or its parent may have changed. The hooks of a resource
   * would not do, because they report only the bag's combined state, which the effects themselves
   * hold at 0 or paused.
   */
  _onTimeMayChange(): void {
    const bag = this.#bag;
    const scale = inheritsFrom(bag)?._timeScale ?? NORMAL_SPEED;
    const isParentPaused = (inheritedReasons(bag) & ~LEFT) !== 0;
    const isHostPaused = isParentPaused || (bag._ownReasons & ~LEFT) !== 0;
    const isSame =
      scale === this._parentScale &&
      isParentPaused === this._isParentPaused &&
      isHostPaused === this._isHostPaused;
    if (isSame) return;
    this._parentScale = scale;
    this._isParentPaused = isParentPaused;
    this._isHostPaused = isHostPaused;
    for (const effect of this._timed) effect._followParent();
  }
}

/** One pause or factor. It is on the clock only if it has a `forMs`. */
class Effect extends Timer {
  declare readonly _name: string | undefined;
  /** The factor, or `undefined` for a pause. */
  readonly _factor: number | undefined;
  #effects: Effects | undefined;
  #isCounting = false;
  _holder: Watcher | undefined;

  constructor(bag: SubscriptionBag, factor: number | undefined, forMs: number | undefined) {
    super(bag, factor === undefined ? pause : scaleTime, forMs ?? 0, false);
    this._isFinite = forMs !== undefined;
    this._factor = factor;
    this._name = factor?.toString();
  }

  get _kind(): 'pause' | 'factor' {
    return this._factor === undefined ? 'pause' : 'factor';
  }

  override get _scale(): TimeScale {
    return this.#effects!._parentScale;
  }

  override get _running(): boolean {
    return this._active && this.#isCounting;
  }

  override _register(): void {
    const bag = this._bag;
    const effects = (this.#effects = (extrasOf(bag)._effects ??= new Effects(bag)) as Effects);
    effects._onTimeMayChange();
    if (this._isFinite) {
      this.#isCounting = this.#shouldCount();
      effects._timed.add(this);
      super._register();
    } else {
      Resource.prototype._register.call(this);
    }
    effects._count(this._factor, 1);
    effects._apply();
  }

  _followParent(): void {
    this._clock._rescale(this);
    if (this.#isCounting === this.#shouldCount()) return;
    this.#isCounting = !this.#isCounting;
    if (this.#isCounting) this._clock._resume(this);
    else this._clock._pause(this);
  }

  #shouldCount(): boolean {
    const effects = this.#effects!;
    return !(this._factor === undefined ? effects._isParentPaused : effects._isHostPaused);
  }

  _fire(): void {
    this._end('once');
    runDeferred(this._state);
  }

  // An effect follows the bag's parent, and not the bag. An untimed one is not on the clock.
  override _onPause(): void {}
  override _onResume(): void {}
  override _onRescale(): void {}
  override _onPark(): void {}
  override _onRestore(): void {}

  protected override _onEnd(cause: EndCause): void {
    const effects = this.#effects!;
    const holder = this._holder;
    if (effects._timed.delete(this)) super._onEnd(cause);
    this.#effects = this._holder = undefined;
    effects._count(this._factor, -1);
    this._defer(() => {
      if (holder) operate(holder._state, () => holder._cancel());
      effects._apply();
    });
  }
}

const warnedBuses = new WeakSet<BusState>();

/** The resource in the bag of the `while` option, which ends the effect with that bag. */
class Holder extends Watcher {
  /** The reference is weak, so that the host of `while` keeps no off-stage object alive. */
  readonly #effect: WeakRef<Effect>;

  constructor(bag: BagState, effect: WeakRef<Effect>) {
    super(bag, () => effect.deref()?._dispose('signal'));
    this.#effect = effect;
    this._onPause();
  }

  /** A dialog inside the host that it pauses is paused too, and so can never close itself. */
  override _onPause(): void {
    const effect = this.#effect.deref();
    if (effect?._kind !== 'pause' || effect._isFinite || warnedBuses.has(this._state)) return;
    let ancestor = inheritsFrom(this._bag);
    while (ancestor && ancestor !== effect._bag) ancestor = inheritsFrom(ancestor);
    if (!ancestor) return;
    warnedBuses.add(this._state);
    const [host, holder] = [effect._bag, this._bag as SubscriptionBag].map(nameOfHost);
    this._defer(() =>
      globalThis.console.warn(
        `Knell paused ${host} while ${holder} lasts, but that is inside it, so it is paused too ` +
          'and receives no input. Add it beside the paused object instead. Knell warns of this ' +
          'once for each bus.',
      ),
    );
  }
}

function begin(
  bag: SubscriptionBag,
  factor: number | undefined,
  options: EffectOptions | undefined,
): Subscription {
  const isPlain: boolean = !isInstance(options);
  assertArgument(isPlain, 'options, such as { while: popup }', options);
  checkOptions(options, RULES);
  const holder = options?.while && bagOf(options.while);
  const effect = new Effect(bag, factor, options?.forMs);
  if (!bag.disposed && !holder?.disposed) {
    // An error is not thrown, because the caller would then lose the handle of a lasting effect.
    operateInCallback(effect._state, () => {
      effect._register();
      if (holder) effect._holder = new Holder(holder, new WeakRef(effect));
    });
  }
  return new Handle(effect);
}

/**
 * Pauses a host until the returned handle is disposed. Pauses stack: the host resumes when its last
 * pause has ended and it is not disabled. The host's `enabled` does not change.
 *
 * @param host - A bag, an entity or a connected engine's object.
 * @param options - `forMs` and `while`, each of which ends the pause without a call.
 * @returns A handle that ends this pause.
 * @throws `TypeError` if an argument or an option is wrong.
 * @example
 * pause(level, { while: popup }); // until the popup is removed or destroyed
 * pause(enemy, { forMs: 500 }); // a stun
 */
export function pause(host: Host<unknown>, options?: EffectOptions): Subscription {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), pause);
  assertNoSurplus(arguments[2]);
  return begin(bag, undefined, options);
}

/**
 * Multiplies the speed of a host's time by a factor, until the returned handle is disposed. Factors
 * stack, and when the last one ends the speed is exactly what it was. The host's `timeScale` does
 * not change.
 *
 * @param host - A bag, an entity or a connected engine's object.
 * @param factor - 0.5 for half speed, or 0 to stand still.
 * @param options - `forMs` and `while`, each of which ends the factor without a call.
 * @returns A handle that ends this factor.
 * @throws `TypeError` if `factor` is not a finite number of 0 or more, or another argument is wrong.
 * @example
 * scaleTime(level, 0, { forMs: 80 }); // a hit-stop
 */
export function scaleTime(
  host: Host<unknown>,
  factor: number,
  options?: EffectOptions,
): Subscription {
  const bag = bagOf(host);
  stateOfBag(bag)._probe?.site?.(new Error(), scaleTime);
  assertArgument(isTime(factor), 'a factor: a finite number of 0 or more', factor);
  assertNoSurplus(arguments[3]);
  // `Math.abs` turns -0 into 0.
  return begin(bag, Math.abs(factor), options);
}
