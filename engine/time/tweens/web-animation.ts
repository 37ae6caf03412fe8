import { isFunction } from '../../core/internal/checks.js';
import { tryCall } from '../../core/internal/resources.js';
import type { TweenAdapter } from './adapter.js';

export const isWebAnimation = (tween: Partial<Animation>): tween is Animation =>
  isFunction(tween.cancel) && typeof tween.playState === 'string';

export class WebAnimationAdapter implements TweenAdapter {
  readonly _name = 'Animation';
  readonly _canFinish = true;
  readonly _canPause = true;
  readonly #animation: Animation;

  constructor(animation: Animation) {
    this.#animation = animation;
  }

  get _speed(): number {
    return this.#animation.playbackRate;
  }

  set _speed(speed: number) {
    this.#animation.playbackRate = speed;
  }

  get _paused(): boolean {
    return this.#animation.playState === 'paused';
  }

  set _paused(paused: boolean) {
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
  _isDone(): boolean {
    return this._hasCompleted() || this.#animation.playState === 'idle';
  }

  _hasCompleted(): boolean {
    return this.#animation.playState === 'finished';
  }

  _stop(): void {
    // Canceling removes the animated values, so we first copy them to the element's style.
    // `commitStyles` throws if the element is not rendered, and then there is nothing to keep.
    tryCall(this.#animation.commitStyles, this.#animation);
    this.#animation.cancel();
  }

  _onComplete(callback: () => void): () => void {
    // The event is queued, so it may belong to an earlier run of an animation that is playing again.
    const onFinish = (): void => void (this._hasCompleted() && callback());
    this.#animation.addEventListener('finish', onFinish);
    return () => this.#animation.removeEventListener('finish', onFinish);
  }
}
