import type { ObjectRecord } from './objects.js';
import { WeakList } from './weak-list.js';

/** A tween, chain or timeline. Its steps are not examined until one of its targets is in doubt. */
export interface IndexedTween {
  _isEndless(): boolean;
  /** Starts to examine the tween's steps for changes to this object. */
  _watch(owner: ObjectRecord): void;
}

/** Finds the tweens of an object and of its parts. */
export class TweenIndex {
  /** The tweens that `connect` looks after. They stand still off stage, and spare a destroyed target. */
  readonly _followed = new WeakSet<object>();
  readonly #byTarget = new WeakMap<object, WeakList<IndexedTween>>();

  _add(target: object, tween: WeakRef<IndexedTween>): void {
    let tweens = this.#byTarget.get(target);
    if (!tweens) this.#byTarget.set(target, (tweens = new WeakList()));
    tweens._add(tween);
  }

  _watchTweensOf(record: ObjectRecord): void {
    for (const tween of this.#tweensOf(record)) tween._watch(record);
  }

  _watchEndlessTweensOf(record: ObjectRecord): void {
    for (const tween of this.#tweensOf(record)) if (tween._isEndless()) tween._watch(record);
  }

  #tweensOf(record: ObjectRecord): IndexedTween[] {
    const object = record._ref.deref()!;
    const tweens = [];
    for (const target of [object, ...record._engine._partsOf(object)]) {
      tweens.push(...(this.#byTarget.get(target)?._items() ?? []));
    }
    return tweens;
  }
}
