import { hasMethods, type TweenAdapter } from '../extend/index.js';

/** The members of a tween or a chain of Phaser 3.60 or later that are used here. */
interface PhaserTween {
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

export const adaptPhaserTween = (value: object): TweenAdapter | undefined =>
  hasMethods(value, 'isPendingRemove', 'onCompleteHandler')
    ? new PhaserAdapter(value as PhaserTween)
    : undefined;

const prototypeOf = (tween: PhaserTween): PhaserTween => Object.getPrototypeOf(tween);

class PhaserAdapter implements TweenAdapter {
  readonly name = 'Phaser tween';
  readonly #tween: PhaserTween;
  #speed = 1;
  /** Whether `onComplete` has installed its hook, and the hook has not been called yet. */
  #isCompletionPending = false;

  constructor(tween: PhaserTween) {
    this.#tween = tween;
  }

  getSpeed(): number {
    return this.#speed;
  }

  /**
   * The `timeScale` of a Phaser tween chain does not apply to the chain's own delays, so we scale
   * the time that is passed to each `update` instead.
   */
  setSpeed(speed: number): void {
    const tween = this.#tween;
    const { update } = prototypeOf(tween);
    this.#speed = speed;
    tween.update = speed === 1 ? update : (deltaMs) => update.call(tween, deltaMs * speed);
  }

  isPaused(): boolean {
    return this.#tween.paused;
  }

  setPaused(paused: boolean): void {
    if (paused) this.#tween.pause();
    else this.#tween.resume();
  }

  /**
   * Reads the tween's state, because `killTweensOf`, `remove` and a scene's shutdown change that
   * state without emitting an event.
   */
  isDone(): boolean {
    const tween = this.#tween;
    return (
      tween.isPendingRemove() || tween.isRemoved() || tween.isFinished() || tween.isDestroyed()
    );
  }

  /**
   * The progress of a delayed tween reaches 1 a frame early. So while the completion hook is still
   * waiting to be called, the tween does not count as completed.
   */
  hasCompleted(): boolean {
    const tween = this.#tween;
    if (this.#isCompletionPending) return false;
    return tween.totalProgress === 1 || tween.currentIndex === tween.totalData;
  }

  stop(): void {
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

  /**
   * Wraps `onCompleteHandler`, because a listener of the `complete` event would run before the
   * user's `onComplete`.
   */
  onComplete(callback: () => void): () => void {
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
