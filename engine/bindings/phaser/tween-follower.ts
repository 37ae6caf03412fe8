/** How Knell controls a Phaser tween or chain that follows its targets. */

import type { Scene } from 'phaser';
import type { FollowAdapter } from '../../extend/index.js';
import type { GameObject, PhaserObject } from './engine.js';
import { type Undo, wrapOwnMethod } from './patches.js';

/** The members of a tween or a chain that are used here. */
export interface Tween {
  /** The manager, or the chain that the tween is in. Only a manager has these members. */
  readonly parent: { readonly scene?: Scene; readonly processing?: boolean } | null;
  /** A chain has no targets, and its `data` holds its tweens. Both are `null` once destroyed. */
  targets?: unknown[] | null;
  readonly data: (Tween | TweenData)[] | null;
  readonly loopCounter: number;
  readonly paused: boolean;
  readonly isSeeking?: boolean;
  nextState(): boolean;
  setPendingRemoveState(): void;
  isPending(): boolean;
  isPendingRemove(): boolean;
  isRemoved(): boolean;
  isFinished(): boolean;
  isDestroyed(): boolean;
}

/** The part of a tween that changes one property of one target. */
interface TweenData {
  readonly key: string;
  readonly repeat: number;
  update: Function;
  reset: Function;
  dispatchEvent: Function;
}

export const isDone = (tween: Tween): boolean =>
  tween.isPendingRemove() || tween.isRemoved() || tween.isFinished() || tween.isDestroyed();

/** Returns the tweens of a chain, at any depth, or else the tween itself. */
export const tweensIn = (tween: Tween): Tween[] =>
  tween.targets ? [tween] : ((tween.data ?? []) as Tween[]).flatMap(tweensIn);

const partsOf = (tween: Tween): TweenData[] =>
  tweensIn(tween).flatMap((each) => each.data as TweenData[]);

/** Phaser counts an endless loop down from 999,999,999,999. `completeAfterLoop` lowers the count. */
const loopsForever = (tween: Tween): boolean =>
  [tween, ...tweensIn(tween)].some((each) => each.loopCounter > 1e11);

/** The methods by which a tween changes its target, besides assigning to it. */
const CHANGING_METHODS = new Set<unknown>(['setTexture', 'toggleFlipX', 'toggleFlipY']);

const IGNORE_CHANGES: ProxyHandler<object> = {
  get: (target, key) => (CHANGING_METHODS.has(key) ? () => {} : Reflect.get(target, key)),
  set: () => true,
};

/** The stand-ins for the destroyed targets of each tween. */
const standInsByTween = new WeakMap<Tween, Map<unknown, object>>();

/**
 * Lets a tween write to stand-ins in place of its destroyed targets. They are swapped in only while
 * it writes, because `killTweensOf` and the tween's callbacks must still find the real targets.
 */
function useStandIns(tween: Tween): Map<unknown, object> {
  const standIns = new Map<unknown, object>();
  const targets = tween.targets!;
  const withStandIns = (): unknown[] => targets.map((target) => standIns.get(target) ?? target);

  const withTargets = (part: TweenData, method: Function, choose: () => unknown[]): Function =>
    function (...args: unknown[]): unknown {
      const before = tween.targets;
      tween.targets &&= choose();
      try {
        return method.apply(part, args);
      } finally {
        tween.targets &&= before!;
      }
    };

  for (const part of tween.data as TweenData[]) {
    part.update = withTargets(part, part.update, withStandIns);
    part.reset = withTargets(part, part.reset, withStandIns);
    part.dispatchEvent = withTargets(part, part.dispatchEvent, () => targets);
  }
  standInsByTween.set(tween, standIns);
  return standIns;
}

export class TweenFollower implements FollowAdapter<PhaserObject> {
  readonly name = 'Phaser tween';
  readonly #tween: Tween;
  /** Whether the tween also changes a plain object, for which it goes on after the others end. */
  readonly #hasPlainTarget: boolean;
  #rate = 1;
  #restoreUpdate: Undo | undefined;
  /** Phaser 4 marks a destroyed object, and itself completes the parts that change a number of it. */
  #areTargetsMarked = true;

  constructor(tween: Tween, hasPlainTarget: boolean) {
    this.#tween = tween;
    this.#hasPlainTarget = hasPlainTarget;
    // A target may be a scene that has started again. Those that are still destroyed are dropped anew.
    for (const each of tweensIn(tween)) standInsByTween.get(each)?.clear();
  }

  isDone(): boolean {
    return isDone(this.#tween);
  }

  isEndless(): boolean {
    return loopsForever(this.#tween) || partsOf(this.#tween).some((part) => part.repeat === -1);
  }

  setRate(rate: number): void {
    this.#rate = rate;
    if (rate !== 1) return void (this.#restoreUpdate ??= this.#scaleUpdate());
    this.#restoreUpdate!();
    this.#restoreUpdate = undefined;
  }

  dropTarget(target: PhaserObject): void {
    this.#areTargetsMarked &&= (target as GameObject).isDestroyed === true;
    for (const tween of tweensIn(this.#tween)) {
      const standIns = standInsByTween.get(tween) ?? useStandIns(tween);
      standIns.set(target, new Proxy(target, IGNORE_CHANGES));
    }
  }

  /** Without Knell, no `onStop` would run, so this does not call the tween's `stop`. */
  stop(): void {
    const tween = this.#tween;
    const completesAnyway =
      this.#areTargetsMarked &&
      !loopsForever(tween) &&
      !partsOf(tween).some((part) => part.repeat === -1 && part.key === 'texture');
    if (completesAnyway || this.#hasPlainTarget) return;
    // If this happens in one of the tween's callbacks, Phaser goes on to call `nextState`.
    const { nextState } = tween;
    tween.nextState = () => tween.isPendingRemove() || nextState.call(tween);
    tween.setPendingRemoveState();
  }

  /** Scales the time that the manager passes to the tween, but not that of `seek` or `forward`. */
  #scaleUpdate(): Undo {
    return wrapOwnMethod(this.#tween, 'update', (update, tween: Tween, args) => {
      const isTimePassing = !isDone(tween) && tween.parent!.processing && !tween.isSeeking;
      if (!isTimePassing) return update.apply(tween, args);
      return this.#rate > 0 && update.call(tween, (args[0] as number) * this.#rate);
    });
  }
}
