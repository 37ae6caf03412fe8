/** Watches the tweens of GSAP and Phaser. */
import { isObject } from '../../core/internal/checks.js';
import { isDestroyed } from '../shared/destroyed.js';
import { readOwnValue } from '../shared/safe-read.js';
import { Activity } from './activity.js';
import type { Kind } from './kinds.js';
import type { Monitor } from './monitor.js';
import type { ObjectRecord } from './objects.js';
import type { IndexedTween } from './tween-index.js';

/** How to read the tweens of one library. */
export interface TweenLibrary<Tween> {
  readonly _kind: Kind;
  /** The method that the library calls to advance a tween. */
  readonly _stepMethod: string;
  _isRunning(tween: Tween): boolean;
  _isEndless(tween: Tween): boolean;
}

class WatchedTween<Tween extends object> implements IndexedTween {
  readonly _ref = new WeakRef(this);
  readonly _activity: Activity;
  readonly #monitor: Monitor;
  readonly #library: TweenLibrary<Tween>;
  readonly #tween: Tween;

  constructor(monitor: Monitor, library: TweenLibrary<Tween>, tween: Tween, frame: string) {
    this.#monitor = monitor;
    this.#library = library;
    this.#tween = tween;
    this._activity = new Activity(library._kind, frame, () => library._isRunning(tween));
  }

  _isEndless(): boolean {
    return this._activity._isRunning() && this.#library._isEndless(this.#tween);
  }

  _watch(owner: ObjectRecord): void {
    const activity = this._activity;
    const isWatched = activity._owner !== undefined;
    if (!isWatched && !activity._isRunning()) return;
    activity._owner = owner;
    if (isWatched) return;
    this.#monitor._patches._wrap(this.#tween, this.#library._stepMethod, (step, self, args) =>
      this.#monitor._tweens._followed.has(this.#tween)
        ? step.apply(self, args)
        : this.#monitor._call(activity, undefined, step, self, args),
    );
  }
}

/** Watches the tweens of one library that the user's code starts. */
export class TweenWatcher<Tween extends object> {
  readonly #monitor: Monitor;
  readonly #library: TweenLibrary<Tween>;
  readonly #watched = new WeakMap<Tween, WatchedTween<Tween>>();

  constructor(monitor: Monitor, library: TweenLibrary<Tween>) {
    this.#monitor = monitor;
    this.#library = library;
  }

  /** A timeline is added again for each tween that it gains. It keeps the line of the first. */
  _add(tween: Tween, targets: readonly unknown[], frame: string): void {
    const monitor = this.#monitor;
    let watched = this.#watched.get(tween);
    const isNew = !watched;
    if (!watched) {
      watched = new WatchedTween(monitor, this.#library, tween, frame);
      this.#watched.set(tween, watched);
    }
    for (const [index, target] of targets.filter(isObject).entries()) {
      // A point of Pixi, such as `scale`, knows its container.
      const owner = monitor._objects._recordOf(readOwnValue(target, '_observer') ?? target);
      const object = owner?._ref.deref() ?? target;
      monitor._tweens._add(object, watched._ref);
      if (owner && (owner._isDestroyed || isDestroyed(object))) watched._watch(owner);
      if (!isNew || index > 0 || !this.#library._isEndless(tween)) continue;
      // Only a tween of a plain object, such as a counter, can pile up without its target.
      const isPlain = Object.getPrototypeOf(target) === Object.prototype;
      monitor._growth._add(watched._activity, isPlain ? this : target, owner, '');
    }
  }
}
