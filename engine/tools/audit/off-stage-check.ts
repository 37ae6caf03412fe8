/**
 * Finds the ticker callbacks and endless tweens that keep changing an object that is off stage.
 * Such an object may return, so it gets no traps. Instead, each sweep compares some of these objects
 * with their snapshots. Only if one has changed are calls examined, to see which of them changes it.
 */
import type { Activity, Report } from './activity.js';
import type { ObjectRecord, Objects } from './objects.js';
import { Snapshot } from './snapshot.js';
import { WeakList } from './weak-list.js';

/** An object counts as off stage after three seconds. */
const SWEEPS_OFF_STAGE = 12;

// These limit the work for each sweep.
const MAX_SNAPSHOTS = 200;
const MAX_SUSPECTS = 4;
const MAX_CALLS_WITH_NO_OWNER = 300;

/** An object that changed while it was off stage. `_root` is it or the ancestor that was removed. */
interface Suspect {
  readonly _record: ObjectRecord;
  readonly _root: ObjectRecord;
}

export class OffStageCheck {
  readonly #objects: Objects;
  readonly #report: Report;
  readonly #stages = new WeakList<object>();
  /** For how many sweeps each removed object has been away. */
  readonly #removed = new Map<ObjectRecord, number>();
  #snapshots: [Snapshot, ObjectRecord][] = [];
  #suspects: Suspect[] = [];
  #cursor = 0;
  #callsLeft = 0;

  constructor(objects: Objects, report: Report) {
    this.#objects = objects;
    this.#report = report;
  }

  _addStage(record: ObjectRecord): void {
    this.#stages._add(record._ref);
  }

  _onLeft(record: ObjectRecord): void {
    this.#removed.set(record, 0);
  }

  /** Returns the objects that have changed off stage since the last sweep. */
  _sweep(): ObjectRecord[] {
    this.#suspects = this.#snapshots
      .filter(([snapshot, root]) => this.#isLongGone(root) && snapshot._hasChanged())
      .map(([{ _record }, _root]) => ({ _record, _root }))
      .sort((a, b) => a._record._examinations - b._record._examinations)
      .slice(0, MAX_SUSPECTS);
    for (const { _record: record } of this.#suspects) record._examinations++;
    this.#callsLeft = MAX_CALLS_WITH_NO_OWNER;

    const idle: Suspect[] = [];
    for (const [root, sweeps] of this.#removed) {
      if (!root._isRemoved || root._isDestroyed || !root._ref.deref()) this.#removed.delete(root);
      else this.#removed.set(root, sweeps + 1);
      if (!this.#isLongGone(root)) continue;
      for (const _record of this.#subtreeOf(root)) idle.push({ _record, _root: root });
    }
    if (this.#cursor >= idle.length) this.#cursor = 0;
    this.#snapshots = idle
      .slice(this.#cursor, (this.#cursor += MAX_SNAPSHOTS))
      .map(({ _record: record, _root: root }) => [new Snapshot(record), root]);
    return this.#suspects.map((suspect) => suspect._record);
  }

  /** If a call must be examined, returns the function to call after it. */
  _beforeCall(activity: Activity): (() => void) | undefined {
    if (this.#suspects.length === 0 || activity._reach === 'whole game') return undefined;
    const owner = activity._owner;
    if (!owner && this.#callsLeft-- <= 0) return undefined;
    const chain = owner && this.#objects._chainOf(owner);
    const suspects = this.#suspects.filter(
      ({ _root: root }) => this.#isLongGone(root) && (!chain || chain.includes(root)),
    );
    const snapshots = suspects.map(({ _record: record }) => new Snapshot(record));
    // A callback with no owner may be the game's main loop. That is so if it changes other things.
    const others = activity._reach === 'off stage' ? this.#snapshotStages() : undefined;
    return () => {
      const changed = suspects.filter(
        ({ _root: root }, index) => this.#isLongGone(root) && snapshots[index]!._hasChanged(),
      );
      const first = changed[0];
      if (!first) return;
      const reachesFurther =
        changed.some(({ _root: root }) => root !== first._root) ||
        others?.some((snapshot) => snapshot._hasChanged());
      if (reachesFurther) activity._reach = 'whole game';
      else if (owner || others) this.#report(activity, 'off stage', first._record._className);
      else activity._reach = 'off stage';
    };
  }

  #isLongGone(root: ObjectRecord): boolean {
    return root._isRemoved && (this.#removed.get(root) ?? 0) >= SWEEPS_OFF_STAGE;
  }

  #snapshotStages(): Snapshot[] {
    return this.#stages
      ._items()
      .flatMap((stage) => this.#subtreeOf(this.#objects._recordOf(stage)!))
      .map((record) => new Snapshot(record));
  }

  /** Lists an object and its descendants, except for those that have left by themselves. */
  #subtreeOf(root: ObjectRecord): ObjectRecord[] {
    const engine = root._engine;
    const records = [root];
    for (const record of records) {
      for (const child of engine._childrenOf(record._ref.deref()!)) {
        const childRecord = this.#objects._ensureRecord(child, engine);
        if (!childRecord._isRemoved) records.push(childRecord);
      }
    }
    return records;
  }
}
