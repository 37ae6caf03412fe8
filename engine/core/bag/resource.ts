import { callHandler, type InternalStep } from '../delivery/call-handler.js';
import { defer, runDeferred } from '../delivery/operation.js';
import { RowObject } from '../delivery/subscription-record.js';
import { NONE } from '../store/layout.js';
import { LEFT } from '../store/reasons.js';
import { keyOf } from '../store/store.js';
import { addRow } from '../store/subscriptions.js';
import type { EndCause } from '../store/types.js';
import { type BagState, extrasOf, ownerOf, stateOfBag } from './bag-state.js';

/** The kinds of resource, as the tools name them. */
type ResourceKind =
  | 'timer'
  | 'script'
  | 'sleep'
  | 'wait'
  | 'whileListening'
  | 'listener'
  | 'tween'
  | 'pause'
  | 'factor'
  | 'internal';

/**
 * Anything that a bag holds besides its subscriptions, such as a listener, a timer, a script or a
 * tween. A new kind of resource is a subclass that overrides some of four hooks: `_onPause`,
 * `_onResume`, `_onRescale` and `_onEnd`. The store is changing while a hook runs, so a hook passes
 * anything that may run user code to `_defer`.
 *
 * A resource is a row that receives no event. The code that pauses, ends or lists a bag's
 * subscriptions therefore covers its resources too.
 */
export abstract class Resource<Bag extends BagState = BagState> extends RowObject {
  /** The bag is released when the resource ends, as the handler is. */
  declare _bag: Bag;
  /** For a listener, the name of its event. For a tween, the kind of tween. */
  declare readonly _name: string | symbol | undefined;
  /** Whether this is the listener or tween of a script's `waitFor`. */
  declare readonly _isAwaited: boolean | undefined;

  /** @param handler - The user's function, which the tools and `onError` show. */
  constructor(bag: Bag, handler: Function) {
    super(stateOfBag(bag), handler);
    this._bag = bag;
  }

  abstract get _kind(): ResourceKind;

  _onPause(): void {}

  _onResume(): void {}

  /** Called when `_timeScale` has changed. */
  _onRescale(): void {}

  /** Called just before the owner's leaving reads `_isFinite`. */
  _onLeave(): void {}

  /**
   * Called while the resource is paused and its owner is off stage. It must remove every reference
   * to itself from things that live longer than its owner.
   */
  _onPark(): void {}

  /** Undoes `_onPark`. The resource is still paused, and its time scale may have changed. */
  _onRestore(): void {}

  /** Called when the resource ends for any reason. It still has its bag and its handler. */
  protected abstract _onEnd(cause: EndCause): void;

  /** The combined time scale of its bag. */
  get _timeScale(): number {
    return this._bag._timeScale._value;
  }

  /** Whether the resource has not ended and is not paused. */
  get _running(): boolean {
    if (this._row <= NONE) return false;
    const reasons = this._bag._reasons;
    return reasons === 0 || (reasons & ~this._ignoredReasons) === 0;
  }

  override get _ignoredReasons(): number {
    return this._isFinite === true ? LEFT : 0;
  }

  /**
   * Adds the resource to its bag, which must not be disposed. If `target` is given, the resource
   * also ends when that target is dropped.
   */
  _register(target?: object): void {
    const store = this._state._store;
    const bucket = target ? store._targetedResourceBucket : store._resourceBucket;
    extrasOf(this._bag)._resourceCount++;
    addRow(store, this._bag, bucket, this, keyOf(store, target));
  }

  _onEnded(cause: EndCause): void {
    this._onEnd(cause);
    this._bag._extras!._resourceCount--;
    this._bag = this._handler = undefined as never;
  }

  protected _defer(task: () => void): void {
    defer(this._state, task);
  }

  /**
   * Calls the resource's handler as an emit would, and tells the tools. If this is the last call,
   * the resource ends first.
   */
  _call(event: object, instead: readonly unknown[] | InternalStep, isLast: boolean): void {
    const { _state: state, _handler: handler, _bag: bag } = this;
    const owner = ownerOf(bag);
    // The owner of a weak bag has been collected, and the finalizer has not run yet.
    if (owner === undefined && bag._weakOwner) return this._end('bag disposed');
    const probe = state._probe;
    probe?.call?.(this._row, handler, owner);
    if (isLast) this._end('once');
    callHandler(state, bag, handler, owner, event, instead);
    probe?.called?.();
    runDeferred(state);
  }
}

/**
 * Tells other code when a bag ends, or when a target is dropped. It holds nothing of the user's, so
 * it outlasts `clear`, and the tools do not show it.
 */
export class Watcher extends Resource {
  readonly #target: WeakRef<object> | undefined;
  #isCanceled = false;

  /**
   * @param onEnd - Called in a deferred task, unless `_cancel` is called first.
   * @param target - If this is given, the watcher reports its drop. Otherwise it reports the
   * leaving of the bag's owner.
   */
  constructor(bag: BagState, onEnd: (cause: EndCause) => void, target?: object) {
    super(bag, onEnd);
    this._isFinite = target === undefined;
    this.#target = target && new WeakRef(target);
    this.#watch(bag, onEnd);
  }

  get _kind(): 'internal' {
    return 'internal';
  }

  /** The row ends in a deferred task, so the hook of another resource may call this. */
  _cancel(): void {
    this.#isCanceled = true;
    this._defer(() => this._end('disposed'));
  }

  #watch(bag: BagState, onEnd: (cause: EndCause) => void): void {
    if (bag._disposed) return this._defer(() => this.#isCanceled || onEnd('bag disposed'));
    this._bag = bag;
    this._handler = onEnd as never;
    this._register(this.#target?.deref());
  }

  protected _onEnd(cause: EndCause): void {
    const bag = this._bag;
    const onEnd = this._handler as unknown as (cause: EndCause) => void;
    this._defer(() => {
      if (this.#isCanceled) return;
      if (cause !== 'bag cleared' && cause !== 'bus cleared') onEnd(cause);
      // A cleared bus must let go of the bags that only wait for a target's drop.
      else if (cause === 'bag cleared' || !this.#target) this.#watch(bag, onEnd);
    });
  }
}
