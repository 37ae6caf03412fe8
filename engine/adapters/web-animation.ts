import { hasMethods, type TweenAdapter } from '../extend/index.js';

export const adaptWebAnimation = (value: object): TweenAdapter | undefined =>
  hasMethods(value, 'cancel') && typeof (value as Animation).playState === 'string'
    ? new WebAnimationAdapter(value as Animation)
    : undefined;

class WebAnimationAdapter implements TweenAdapter {
  readonly name = 'Animation';
  readonly #animation: Animation;

  constructor(animation: Animation) {
    this.#animation = animation;
  }

  getSpeed(): number {
    return this.#animation.playbackRate;
  }

  setSpeed(speed: number): void {
    this.#animation.playbackRate = speed;
  }

  isPaused(): boolean {
    return this.#animation.playState === 'paused';
  }

  setPaused(paused: boolean): void {
    const animation = this.#animation;
    if (!paused) {
      animation.play();
      return;
    }
    const { currentTime } = animation;
    animation.pause();
    // A pause takes effect only in a later frame, unless `currentTime` is set. By that frame the
    // animation may have reached its end, and `play` would then restart the animation.
    animation.currentTime = currentTime;
  }

  /** A canceled animation is `idle`. */
  isDone(): boolean {
    return this.hasCompleted() || this.#animation.playState === 'idle';
  }

  hasCompleted(): boolean {
    return this.#animation.playState === 'finished';
  }

  stop(): void {
    try {
      // Canceling removes the animated values, so we first copy them to the element's style.
      this.#animation.commitStyles();
    } catch {
      // That call throws if the element is not rendered, and then there is nothing to keep.
    }
    this.#animation.cancel();
  }

  onComplete(callback: () => void): () => void {
    // The event is queued, so it may belong to an earlier run of an animation that is playing again.
    const onFinish = (): void => void (this.hasCompleted() && callback());
    this.#animation.addEventListener('finish', onFinish);
    return () => this.#animation.removeEventListener('finish', onFinish);
  }
}
