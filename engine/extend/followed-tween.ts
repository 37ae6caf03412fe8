import { DISABLED, OFF_STAGE, PAUSED } from '../core/internal/bindings.js';
import {
  auditing,
  type BagState,
  type BusState,
  defer,
  operateInCallback,
  reportUncaught,
  Resource,
  stateOfBag,
} from '../core/internal/resources.js';
import type { SubscriptionBag } from '../index.js';
import { followedTweens, isOwned } from '../tweens/controller.js';
import { type Polled, pollerOf } from '../tweens/poller.js';
import type { TreeNode } from './display-tree.js';
import {
  type BusEntry,
  type EngineState,
  type Follower,
  rateOfBag,
  track,
  type TrackedObject,
} from './tracked-object.js';

/** What Knell needs from a tween that follows its targets. `Engine.follow` takes one of these. */
export interface FollowAdapter<Of extends object = object> {
  /** The name that the tools show for this kind of tween. */
  readonly name: string;
  /**
   * Knell does not call this on every tick, so the tween may have been done for a while.
   *
   * @returns Whether the tween has completed or been killed.
   */
  isDone(): boolean;
  /**
   * An endless tween pauses while its target is off stage, and ends with its target.
   *
   * @returns Whether the tween never ends by itself.
   */
  isEndless(): boolean;
  /**
   * Makes the tween's time pass at a rate, without changing its own paused state or speed. The rate
   * is 1 until the first call, and Knell sets it back to 1 when it stops following.
   *
   * @param rate - The factor. At 0 the tween stands still.
   */
  setRate(rate: number): void;
  /**
   * Keeps the tween from changing a target that is being destroyed. The tween must go on, and
   * complete when it otherwise would.
   *
   * @param target - One of the targets that were passed to `follow`.
   */
  dropTarget(target: Of): void;
  /** Ends an endless tween whose targets have all been destroyed. */
  stop(): void;
  /**
   * Takes an endless tween that stands still out of its library's lists, so that they do not keep
   * an off-stage target alive.
   *
   * @returns A function that puts the tween back.
   */
  detach?(): () => void;
}

/** Shows a followed tween in the tools. It exists only if a tool was attached when the tween began. */
class FollowedRow extends Resource implements Polled {
  declare readonly _name: string;
  declare readonly _isAwaited: false;
  readonly #tween: FollowedTween;

  constructor(bag: BagState, tween: FollowedTween, name: string) {
    super(bag, follow);
    this._name = name;
    this.#tween = tween;
    this._register();
    this._onRestore();
  }

  get _kind(): 'tween' {
    return 'tween';
  }

  _poll(): void {
    if (this.#tween._isOver || isOwned(this.#tween._tween)) this._end('once');
  }

  override _onPark(): void {
    pollerOf(this._state)._remove(this);
  }

  override _onRestore(): void {
    pollerOf(this._state)._add(this);
  }

  protected _onEnd(): void {
    this._onPark();
  }
}

/**
 * A tween that pauses and slows with the bag of its targets, although the user never passed it to
 * Knell. It is not a resource of that bag, because it must outlast `clear` and `dispose`, and
 * because polling every tween on every tick would slow down a game that never asked for it.
 */
class FollowedTween implements Follower {
  readonly _tween: object;
  readonly #engine: EngineState;
  readonly #adapter: FollowAdapter;
  readonly #targets: Set<TrackedObject>;
  readonly #ref = new WeakRef(this);
  /** The shared ancestors that this tween has registered with, if it has several targets. */
  #ancestors: WeakSet<TrackedObject> | undefined;
  #rate = 1;
  /** Whether the tween plays although its bag is paused. This lasts until the bag resumes. */
  #ignoresPause = false;
  #isStopped = false;
  #isUpdatePending = false;
  #reattach: (() => void) | undefined;

  constructor(
    engine: EngineState,
    tween: object,
    targets: TrackedObject[],
    adapter: FollowAdapter,
  ) {
    this._tween = tween;
    this.#engine = engine;
    this.#adapter = adapter;
    this.#targets = new Set(targets);
  }

  get _isOver(): boolean {
    return this.#isStopped || (!this.#reattach && this.#adapter.isDone());
  }

  _start(): void {
    const bags = this.#bags();
    for (const target of [...this.#targets]) {
      if (target._isUsable) target._addFollower(this.#ref);
      else this._onDestroyed(target);
    }
    if (bags.some(isPausedByUser) && !this.#adapter.isEndless()) {
      for (const target of this.#targets)
        for (const other of target._liveFollowers() as FollowedTween[]) other.#release(target);
      this.#ignoresPause = true;
    }
    this.#apply(bags);
    for (const bag of bags)
      if (stateOfBag(bag)._probe?.made) new FollowedRow(bag, this, this.#adapter.name);
  }

  /** Stops following, and leaves the tween as it was. */
  _stop(): void {
    this.#apply([]);
    this.#isStopped = true;
  }

  _updateSoon(state: BusState): void {
    if (this.#isUpdatePending || this.#isStopped) return;
    this.#isUpdatePending = true;
    defer(state, () => this._update());
  }

  _update(): void {
    this.#isUpdatePending = false;
    if (this._isOver) this._stop();
    else this.#apply(this.#bags());
  }

  _onDestroyed(target: TrackedObject): void {
    if (this.#isStopped || !this.#targets.delete(target)) return;
    target._detachedFollowers?.delete(this);
    try {
      this.#adapter.dropTarget(target._object);
      if (this.#targets.size > 0) return;
      this._stop();
      const endsNow = !isOwned(this._tween) && !this.#adapter.isDone() && this.#adapter.isEndless();
      if (endsNow) this.#adapter.stop();
    } catch (error) {
      reportUncaught(error);
    }
  }

  /** Lets a finite tween play during a pause, because a new tween of the same target has begun. */
  #release(target: TrackedObject): void {
    if (!this.#targets.has(target) || this._isOver || this.#adapter.isEndless()) return;
    this.#ignoresPause = true;
    this._update();
  }

  /** Returns the bag that the tween follows on each connected bus. An owned tween follows none. */
  #bags(): SubscriptionBag[] {
    const bags = [];
    for (const state of this.#engine._stages.keys()) {
      const bag = this.#sharedEntry(state)?._ensureBag(state);
      if (bag?._disposed === false) bags.push(bag);
    }
    return isOwned(this._tween) ? [] : bags;
  }

  /** Returns the entry of the only target, or of the nearest ancestor that all targets share. */
  #sharedEntry(state: BusState): BusEntry | undefined {
    // This is the first target's path to the root, cut down to the part that the others share.
    let path: TreeNode[] | undefined;
    for (const target of this.#targets) {
      const entry = target._entryOn(state);
      entry._sync(state);
      if (this.#targets.size === 1) return entry;
      const ownPath: TreeNode[] = [];
      for (let node = entry._node; node; node = node._parent) ownPath.push(node);
      path = path ? path.filter((node) => ownPath.includes(node)) : ownPath;
    }
    const entry = path?.[0]?._owner as BusEntry | undefined;
    if (entry && !this.#targets.has(entry._tracked) && !this.#ancestors?.has(entry._tracked)) {
      (this.#ancestors ??= new WeakSet()).add(entry._tracked);
      entry._tracked._addFollower(this.#ref);
    }
    return entry;
  }

  #apply(bags: readonly SubscriptionBag[]): void {
    if (this.#isStopped) return;
    this.#ignoresPause &&= bags.some(isPausedByUser);
    const isOffStage =
      bags.some((bag) => (bag._reasons & OFF_STAGE) !== 0) &&
      (this.#reattach !== undefined || this.#adapter.isEndless());
    let rate = isOffStage ? 0 : 1;
    for (const bag of bags) rate *= this.#ignoresPause ? bag._timeScale._value : rateOfBag(bag);
    if (!isOffStage) this.#setDetached(false);
    if (rate !== this.#rate) this.#adapter.setRate((this.#rate = rate));
    if (isOffStage) this.#setDetached(true);
  }

  #setDetached(isDetached: boolean): void {
    const reattach = this.#reattach;
    if (isDetached === (reattach !== undefined)) return;
    this.#reattach = isDetached ? this.#adapter.detach?.() : undefined;
    for (const target of this.#targets) {
      if (isDetached) (target._detachedFollowers ??= new Set()).add(this);
      else target._detachedFollowers!.delete(this);
    }
    reattach?.();
  }
}

const isPausedByUser = (bag: BagState): boolean => (bag._reasons & (DISABLED | PAUSED)) !== 0;

/** @internal Implements `Engine.follow`. */
export function follow(
  engine: EngineState,
  tween: object,
  targets: readonly object[],
  adapter: FollowAdapter,
): void {
  const [state] = engine._stages.keys();
  if (!state) return;
  operateInCallback(state, () => {
    (followedTweens.get(tween) as FollowedTween | undefined)?._stop();
    const tracked = targets.map((target) => track(engine, target));
    const followed = new FollowedTween(engine, tween, tracked, adapter);
    followedTweens.set(tween, followed);
    auditing._hooks?._onFollow(tween);
    followed._start();
  });
}
