import { DISABLED, OFF_STAGE, PAUSED } from '../core/internal/bindings.js';
import {
  auditing,
  type BagState,
  type BusState,
  defer,
  operateInCallback,
  Resource,
  stateOfBag,
} from '../core/internal/resources.js';
import type { SubscriptionBag } from '../index.js';
import { followedTweens, isOwned } from '../tweens/controller.js';
import { type Polled, pollerOf } from '../tweens/poller.js';
import { SharedAncestor } from './shared-ancestor.js';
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

  /** `BusView` reads this, because a followed tween may play although its bag is paused. */
  get _pausingReasons(): number {
    return this.#tween._pausingReasons;
  }

  get _isOver(): boolean {
    return this.#tween._isOver || isOwned(this.#tween._tween);
  }

  _poll(): void {
    if (this._isOver) this._end('once');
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

/** The targets of a tween that has several, on one bus. */
interface TargetGroups {
  readonly _present: SharedAncestor;
  /** The targets that are off stage. They count only if no other target is left. */
  readonly _offStage: SharedAncestor;
}

const isOffStage = (entry: BusEntry): boolean =>
  ((entry._bag?._reasons ?? entry._ensureNode()._reasons) & OFF_STAGE) !== 0;

const isPausedByUser = (bag: BagState): boolean => (bag._reasons & (DISABLED | PAUSED)) !== 0;

/**
 * The tweens whose rate is not 1, which must be told when a bus is disconnected. Such a tween need
 * not be on that bus's stage.
 */
const slowedTweens = new Set<WeakRef<FollowedTween>>();
const slowedRegistry = /* @__PURE__ */ new FinalizationRegistry<WeakRef<FollowedTween>>((ref) =>
  slowedTweens.delete(ref),
);

/** @internal */
export function updateSlowedTweens(state: BusState): void {
  for (const ref of slowedTweens) ref.deref()?._updateSoon(state);
}

/**
 * A tween that pauses and slows with the bag of its targets, although the user never passed it to
 * Knell. It is not a resource of that bag, because it must outlast `clear` and `dispose`, and
 * because polling every tween on every tick would slow down a game that never asked for it.
 */
class FollowedTween implements Follower {
  readonly _tween: object;
  _isStopped = false;
  readonly #engine: EngineState;
  readonly #adapter: FollowAdapter;
  readonly #targets = new Set<TrackedObject>();
  readonly #ref = new WeakRef(this);
  /** These three exist only if the tween has had several targets. */
  #groups: WeakMap<BusState, TargetGroups> | undefined;
  #changedTargets: Set<TrackedObject> | undefined;
  #registeredAncestors: WeakSet<TrackedObject> | undefined;
  #rate = 1;
  /** Whether the tween plays although its bag is paused. This lasts until the bag resumes. */
  #ignoresPause = false;
  /** Whether all targets were off stage on some bus, at the last call of `#findBags`. */
  #isOffStage = false;
  #isUpdatePending = false;
  #reattach: (() => void) | undefined;

  constructor(engine: EngineState, tween: object, adapter: FollowAdapter) {
    this._tween = tween;
    this.#engine = engine;
    this.#adapter = adapter;
  }

  get _isOver(): boolean {
    return this._isStopped || (!this.#reattach && this.#adapter.isDone());
  }

  get _pausingReasons(): number {
    return (
      (this.#ignoresPause ? 0 : DISABLED | PAUSED) |
      (this.#rate === 0 && this.#isOffStage ? OFF_STAGE : 0)
    );
  }

  _addTargets(objects: readonly object[]): void {
    const isStart = this.#targets.size === 0;
    this.#setDetached(false);
    const added: TrackedObject[] = [];
    for (const object of objects) {
      const target = track(this.#engine, object);
      if (!target._ensureWatched()) this.#adapter.dropTarget(object);
      else if (!this.#targets.has(target)) {
        this.#targets.add(target);
        this.#changedTargets?.add(target);
        added.push(target);
      }
    }
    if (this.#targets.size === 0) return this.#endWithTargets();
    const bags = this.#findBags();
    if (isStart) this.#ignoresPause = true;
    this.#apply(bags);
    for (const target of added) {
      if (this.#ignoresPause)
        for (const other of target._liveFollowers() as FollowedTween[]) other.#release(target);
      target._addFollower(this.#ref);
    }
    if (isStart) for (const bag of bags) this.#showInTools(bag);
  }

  #showInTools(bag: SubscriptionBag): void {
    const probe = stateOfBag(bag)._probe;
    probe?.site?.(deepTrace(), follow, true);
    if (probe?.made) new FollowedRow(bag, this, this.#adapter.name);
  }

  /** Stops following, and leaves the tween as it was. */
  _stop(): void {
    this.#setDetached(false);
    this.#setRate(1);
    this._isStopped = true;
  }

  _updateSoon(state: BusState, changed?: TrackedObject): void {
    if (changed) this.#changedTargets?.add(changed);
    if (this.#isUpdatePending || this._isStopped) return;
    this.#isUpdatePending = true;
    defer(state, () => this._update());
  }

  /** A tween that is done still keeps off its destroyed targets, since a library may yet seek it. */
  _update(): void {
    this.#isUpdatePending = false;
    if (this._isStopped) return;
    if (this.#reattach || !this.#adapter.isDone()) this.#apply(this.#findBags());
    else this.#setRate(1);
  }

  _onDestroyed(target: TrackedObject): void {
    if (this._isStopped || !this.#targets.delete(target)) return;
    target._detachedFollowers?.delete(this);
    this.#changedTargets?.add(target);
    operateOnAnyBus(this.#engine, () => {
      this.#adapter.dropTarget(target._object);
      if (this.#targets.size > 0) this._update();
      else this.#endWithTargets();
    });
  }

  #endWithTargets(): void {
    this._stop();
    if (isOwned(this._tween)) return;
    if (!this.#adapter.isDone() && this.#adapter.isEndless()) this.#adapter.stop();
  }

  /** Lets a finite tween play during a pause, because a new tween of the same target has begun. */
  #release(target: TrackedObject): void {
    if (!this.#targets.has(target)) return;
    this.#ignoresPause = true;
    this._update();
  }

  /** Returns the bag that the tween follows on each connected bus. An owned tween follows none. */
  #findBags(): SubscriptionBag[] {
    const bags = [];
    let areOffStage = false;
    const changed = this.#changedTargets ?? this.#targets;
    if (this.#groups || this.#targets.size > 1) this.#changedTargets = new Set();
    for (const state of this.#engine._stages.keys()) {
      let entry: BusEntry | undefined;
      if (this.#changedTargets) {
        const { _present: present, _offStage: offStage } = this.#regroup(state, changed);
        entry = this.#registerWith(present._isEmpty ? offStage : present);
        areOffStage ||= present._isEmpty;
      } else {
        entry = this.#targets.values().next().value!._entryOn(state);
        entry._sync(state);
        areOffStage ||= isOffStage(entry);
      }
      const bag = entry?._ensureBag(state);
      if (bag?._disposed === false) bags.push(bag);
    }
    const hasOwner = isOwned(this._tween);
    this.#isOffStage = areOffStage && !hasOwner;
    return hasOwner ? [] : bags;
  }

  /** Files the targets that have changed under their new ancestors. */
  #regroup(state: BusState, changed: ReadonlySet<TrackedObject>): TargetGroups {
    const known = (this.#groups ??= new WeakMap()).get(state);
    const groups = known ?? { _present: new SharedAncestor(), _offStage: new SharedAncestor() };
    this.#groups.set(state, groups);
    for (const target of known ? changed : this.#targets) {
      const entry = target._entryOn(state);
      const node = entry._ensureNode();
      groups._present._delete(node);
      groups._offStage._delete(node);
      if (!this.#targets.has(target)) continue;
      entry._sync(state);
      (isOffStage(entry) ? groups._offStage : groups._present)._add(node);
    }
    return groups;
  }

  /** Returns the entry of a group's shared ancestor, which from now on reports its changes too. */
  #registerWith(group: SharedAncestor): BusEntry | undefined {
    const entry = group._node?._owner as BusEntry | undefined;
    const ancestors = (this.#registeredAncestors ??= new WeakSet());
    if (entry && !this.#targets.has(entry._tracked) && !ancestors.has(entry._tracked)) {
      ancestors.add(entry._tracked);
      entry._tracked._addFollower(this.#ref);
    }
    return entry;
  }

  #apply(bags: readonly SubscriptionBag[]): void {
    const isEndless = (): boolean => this.#reattach !== undefined || this.#adapter.isEndless();
    this.#ignoresPause &&= bags.some(isPausedByUser) && !isEndless();
    const isDetached = this.#isOffStage && isEndless();
    let rate = isDetached ? 0 : 1;
    for (const bag of bags) rate *= this.#ignoresPause ? bag._timeScale._value : rateOfBag(bag);
    if (!isDetached) this.#setDetached(false);
    this.#setRate(rate);
    if (isDetached) this.#setDetached(true);
  }

  #setRate(rate: number): void {
    if (rate === this.#rate) return;
    if (rate === 1) {
      slowedTweens.delete(this.#ref);
      slowedRegistry.unregister(this);
    } else if (this.#rate === 1) {
      slowedTweens.add(this.#ref);
      slowedRegistry.register(this, this.#ref, this);
    }
    this.#adapter.setRate((this.#rate = rate));
  }

  #setDetached(isDetached: boolean): void {
    const reattach = this.#reattach;
    if (isDetached === (reattach !== undefined)) return;
    this.#reattach = isDetached ? this.#adapter.detach?.() : undefined;
    for (const target of this.#targets) {
      if (this.#reattach) (target._detachedFollowers ??= new Set()).add(this);
      else target._detachedFollowers?.delete(this);
    }
    reattach?.();
  }
}

/** Runs an action for the tween's library, and reports its errors as uncaught. */
function operateOnAnyBus(engine: EngineState, action: () => void): void {
  const [state] = engine._stages.keys();
  if (state) operateInCallback(state, action);
}

/** The user's frame comes after those of Knell and of the tween's library, which may be over ten. */
const TRACE_FRAMES = 30;

function deepTrace(): Error {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', TRACE_FRAMES);
  const trace = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return trace;
}

/** @internal Implements `Engine.follow`. */
export function follow(
  engine: EngineState,
  tween: object,
  targets: readonly object[],
  adapter: FollowAdapter,
): (targets: readonly object[]) => void {
  let followed: FollowedTween | undefined;
  function addTargets(objects: readonly object[]): void {
    if (objects.length === 0) return;
    operateOnAnyBus(engine, () => {
      if (!followed || followed._isStopped) {
        (followedTweens.get(tween) as FollowedTween | undefined)?._stop();
        followed = new FollowedTween(engine, tween, adapter);
        followedTweens.set(tween, followed);
        auditing._hooks?._onFollow(tween);
      }
      followed._addTargets(objects);
    });
  }
  addTargets(targets);
  return addTargets;
}
