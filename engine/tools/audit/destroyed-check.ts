import { isDestroyed } from '../shared/destroyed.js';
import { className } from '../shared/names.js';
import type { Activity, Report } from './activity.js';
import type { LifetimeReason } from './kinds.js';
import type { ObjectRecord, Objects } from './objects.js';
import { Quota } from './quota.js';
import { Snapshot } from './snapshot.js';
import { UseTraps } from './use-traps.js';

/** A game's main loop may look at many destroyed objects. Only this many are compared. */
const MAX_USES = 8;

/**
 * How many calls must change the same destroyed object. A main loop may move a destroyed object
 * once more before it drops that object from its list, which does no harm.
 */
const CHANGES_TO_REPORT = { frame: 5, interval: 2, event: 1, once: 1 };

/** What one call did with one destroyed object. */
interface Use {
  readonly _record: ObjectRecord;
  _snapshot?: Snapshot;
  _isWritten: boolean;
  /** Calling `destroy` a second time is a common and harmless way to clean up. */
  _isDestroyedAgain: boolean;
}

/** The state of one call that is in progress. It stays `undefined` in most calls. */
export type Uses = Map<object, Use> | undefined;

const reasonFor = (record: ObjectRecord): LifetimeReason =>
  record._engine._isScene?.(record._ref.deref()!) ? 'stopped scene' : 'destroyed';

const isGone = (record: ObjectRecord): boolean =>
  record._isDestroyed && record._engine._isGone(record._ref.deref()!);

/** Finds the callbacks and tweens that run for a destroyed object or a stopped scene. */
export class DestroyedCheck {
  /** Whether a watched call is in progress. */
  _isInCall = false;
  _uses: Uses;
  readonly #objects: Objects;
  readonly #report: Report;
  readonly #traps = new UseTraps((object, key, isWrite) => this.#onUse(object, key, isWrite));
  /** These get their traps later, because the engine may still be taking them apart. */
  readonly #untrapped: ObjectRecord[] = [];
  /** A trap takes several microseconds to set. */
  readonly #trapQuota = new Quota();
  /** These are reported if they still run at the next sweep. Many end themselves before that. */
  readonly #suspects = new Map<WeakRef<Activity>, [LifetimeReason, string]>();

  constructor(objects: Objects, report: Report) {
    this.#objects = objects;
    this.#report = report;
  }

  _onDestroyed(record: ObjectRecord): void {
    record._isDestroyed = true;
    if (this.#trapQuota._take(record._className)) this.#untrapped.push(record);
  }

  /** three.js can show a disposed object again. */
  _onRevived(record: ObjectRecord): void {
    record._isDestroyed = false;
    this.#traps._remove(record._ref.deref()!);
  }

  _setTraps(): void {
    if (this.#untrapped.length === 0) return;
    for (const record of this.#untrapped.splice(0)) {
      if (record._isDestroyed) this.#traps._add(record._ref, record._engine._fields);
    }
  }

  /** Looks at the objects that a call is known to be for. `context` is the call's `this`. */
  _beforeCall(activity: Activity, context: unknown): void {
    const { _owner: owner, _scene: scene } = activity;
    const canRepeat = !activity._isOnce && !activity._isTween;
    if (owner?._isDestroyed) {
      if (canRepeat && isGone(owner)) this.#suspect(activity, owner);
      else this.#useOf(owner._ref.deref());
    } else if (canRepeat && isDestroyed(context)) {
      this.#suspects.set(activity._ref, ['destroyed', className(context as object)]);
    } else if (scene?._isDestroyed) this.#useOf(scene._ref.deref());
  }

  _afterCall(activity: Activity, uses: NonNullable<Uses>, hasThrown: boolean): void {
    for (const use of uses.values()) {
      const record = use._record;
      if (use._isDestroyedAgain || !isGone(record)) continue;
      // A handler of the whole game may meet a destroyed object in one of the game's lists.
      if ((record._firstSweep ?? 0) > activity._firstSweep + 1) continue;
      if (!hasThrown && !use._isWritten && !use._snapshot!._hasChanged()) continue;
      if (hasThrown || activity._isOnce || activity._isTween) {
        return this.#report(activity, reasonFor(record), record._className);
      }
      activity._changes = activity._changed === record ? activity._changes + 1 : 1;
      activity._changed = record;
      const needed = CHANGES_TO_REPORT[activity._kind._rhythm];
      if (activity._changes >= needed) this.#suspect(activity, record);
      return;
    }
  }

  _sweep(): void {
    this._setTraps();
    this.#trapQuota._sweep();
  }

  _reportSuspects(): void {
    for (const [ref, [reason, owner]] of this.#suspects) {
      const activity = ref.deref();
      if (activity?._isRunning()) this.#report(activity, reason, owner);
    }
    this.#suspects.clear();
  }

  _dispose(): void {
    this.#untrapped.length = 0;
    this.#traps._removeAll();
  }

  #suspect(activity: Activity, record: ObjectRecord): void {
    this.#suspects.set(activity._ref, [reasonFor(record), record._className]);
  }

  #onUse(object: object, key: string | symbol, isWrite: boolean): void {
    const use = this._isInCall && this.#useOf(object);
    if (!use) return;
    use._isWritten ||= isWrite;
    use._isDestroyedAgain ||= key === 'destroy' || key === 'dispose';
  }

  #useOf(object: object | undefined): Use | undefined {
    const uses = (this._uses ??= new Map<object, Use>());
    const known = uses.get(object!);
    const record = !known && uses.size < MAX_USES && this.#objects._recordOf(object);
    if (!record) return known;
    const use: Use = { _record: record, _isWritten: false, _isDestroyedAgain: false };
    // Taking the snapshot reads the object, which leads back here.
    uses.set(object!, use);
    use._snapshot = new Snapshot(record);
    return use;
  }
}
