import { isFunction } from '../../core/internal/checks.js';
import type { TweenAdapter } from './adapter.js';

/** The members of a tween or a chain of Phaser 3.60 or later that are used here. */
export interface PhaserTween {
  readonly paused: boolean;
  /** Only a tween has this. */
  readonly totalProgress?: number;
  /** Only a chain has this. */
  readonly currentIndex?: number;
  readonly totalData: number;
  pause(): void;
  resume(): void;
  stop(): void;
  setPendingRemoveState(): void;
  isPendingRemove(): boolean;
  isRemoved(): boolean;
  isFinished(): boolean;
  isDestroyed(): boolean;
  update: (this: PhaserTween, deltaMs: number) => boolean;
  nextState: (this: PhaserTween) => boolean;
  onCompleteHandler: (this: PhaserTween) => void;
}

export const isPhaserTween = (tween: Partial<PhaserTween>): tween is PhaserTween =>
  isFunction(tween.isPendingRemove) && isFunction(tween.onCompleteHandler);

const prototypeOf = (tween: PhaserTween): PhaserTween => Object.getPrototypeOf(tween);

export class PhaserAdapter implements TweenAdapter {
  readonly _name = 'Phaser tween';
  readonly _canFinish = true;
  readonly _canPause = true;
  readonly #tween: PhaserTween;
  #speed = 1;
  /** Whether the hook of `_onComplete` is in place and has not been called. */
  #isCompletionPending = false;

  constructor(tween: PhaserTween) {
    this.#tween = tween;
  }

  get _speed(): number {
    return this.#speed;
  }

  /** A chain's `timeScale` does not apply to its own delays, so the time of each update is scaled. */
  set _speed(speed: number) {
    const tween = this.#tween;
    const { update } = prototypeOf(tween);
    this.#speed = speed;
    tween.update = speed === 1 ? update : (deltaMs) => update.call(tween, deltaMs * speed);
  }

  get _paused(): boolean {
    return this.#tween.paused;
  }

  set _paused(paused: boolean) {
    if (paused) this.#tween.pause();
    else this.#tween.resume();
  }

  /** `killTweensOf`, `remove` and a scene's shutdown emit nothing, and only change the state. */
  _isDone(): boolean {
    const tween = this.#tween;
    return (
      tween.isPendingRemove() || tween.isRemoved() || tween.isFinished() || tween.isDestroyed()
    );
  }

  /** The progress of a delayed tween reaches 1 a frame early, so the hook is trusted first. */
  _hasCompleted(): boolean {
    const tween = this.#tween;
    if (this.#isCompletionPending) return false;
    return tween.totalProgress === 1 || tween.currentIndex === tween.totalData;
  }

  _stop(): void {
    const tween = this.#tween;
    tween.nextState = nextStateUnlessStopped;
    try {
      tween.stop();
    } catch (error) {
      // Phaser calls the user's `onStop` before it changes the state.
      tween.setPendingRemoveState();
      throw error;
    }
  }

  /** A listener of `complete` would run before the user's `onComplete`, so the method is wrapped. */
  _onComplete(callback: () => void): () => void {
    const tween = this.#tween;
    const original = tween.onCompleteHandler;
    this.#isCompletionPending = true;
    tween.onCompleteHandler = () => {
      this.#isCompletionPending = false;
      try {
        original.call(tween);
      } finally {
        callback();
      }
    };
    return () => {
      this.#isCompletionPending = false;
      tween.onCompleteHandler = original;
    };
  }
}

/**
 * If a tween is stopped from one of its own callbacks, Phaser finishes the update. It then calls
 * `nextState`, which would complete the tween or start its next loop.
 */
function nextStateUnlessStopped(this: PhaserTween): boolean {
  return this.isPendingRemove() || prototypeOf(this).nextState.call(this);
}
