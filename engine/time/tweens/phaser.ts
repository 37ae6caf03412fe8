import { isFunction } from '../../core/internal/checks.js';
import type { TweenAdapter } from './adapter.js';
/** The members of a tween or a chain of Phaser 3.60 or later that are used here. */
export interface PhaserTween {
  readonly paused: boolean;
  timeScale: number;
  /** Only a tween has this. */
  readonly totalProgress?: number;
  /** Only a chain has this. */
  readonly currentIndex?: number;
  readonly totalData: number;
  pause(): void;
  resume(): void;
  stop(): void;
  isPendingRemove(): boolean;
  isRemoved(): boolean;
  isFinished(): boolean;
  isDestroyed(): boolean;
  nextState: (this: PhaserTween) => boolean;
  onCompleteHandler: (this: PhaserTween) => void;
}

export const isPhaserTween = (tween: Partial<PhaserTween>): tween is PhaserTween =>
  isFunction(tween.isPendingRemove) && isFunction(tween.onCompleteHandler);

export class PhaserAdapter implements TweenAdapter {
  readonly _name = 'Phaser tween';
  readonly _canFinish = true;
  readonly _canPause = true;
  readonly #tween: PhaserTween;

  constructor(tween: PhaserTween) {
    this.#tween = tween;
  }

  get _speed(): number {
    return this.#tween.timeScale;
  }

  set _speed(speed: number) {
    this.#tween.timeScale = speed;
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

  _hasCompleted(): boolean {
    const tween = this.#tween;
    return tween.totalProgress === 1 || tween.currentIndex === tween.totalData;
  }

  _stop(): void {
    this.#tween.nextState = nextStateUnlessStopped;
    this.#tween.stop();
  }

  /** A listener of `complete` would run before the user's `onComplete`, so the method is wrapped. */
  _onComplete(callback: () => void): () => void {
    const tween = this.#tween;
    const original = tween.onCompleteHandler;
    tween.onCompleteHandler = () => {
      try {
        original.call(tween);
      } finally {
        callback();
      }
    };
    return () => (tween.onCompleteHandler = original);
  }
}

/**
 * If a tween is stopped from one of its own callbacks, Phaser finishes the update. It then calls
 * `nextState`, which would complete the tween or start its next loop.
 */
function nextStateUnlessStopped(this: PhaserTween): boolean {
  return (
    this.isPendingRemove() || (Object.getPrototypeOf(this) as PhaserTween).nextState.call(this)
  );
}
