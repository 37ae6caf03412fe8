import { isFunction } from '../../core/internal/checks.js';
import type { Stoppable } from '../types.js';
import type { TweenAdapter } from './adapter.js';

/** The adapter for any other object with `stop()`, such as a sound or a tween of tween.js. */
export class StoppableAdapter implements TweenAdapter {
  readonly _name: string;
  readonly _canFinish: boolean;
  readonly _canPause: boolean;
  readonly #tween: Stoppable & { isPaused?: unknown; paused?: unknown };
  #speed = 1;
  /**
   * The pause state that Knell last set. It is read if the object does not report its own state.
   */
  #paused = false;

  constructor(tween: Stoppable) {
    this.#tween = tween;
    this._name = tween.constructor?.name || 'Object';
    this._canFinish = isFunction(tween.isDone);
    this._canPause = isFunction(tween.pause) && isFunction(tween.resume);
  }

  get _speed(): number {
    return this.#speed;
  }

  set _speed(speed: number) {
    this.#speed = speed;
    this.#tween.setTimeScale?.(speed);
  }

  /**
   * In tween.js, `isPaused` is a method. In Phaser's sounds, it is a field. Other objects have
   * `paused` instead.
   */
  get _paused(): boolean {
    const paused = this.#tween.isPaused ?? this.#tween.paused ?? this.#paused;
    return (isFunction(paused) ? paused.call(this.#tween) : paused) === true;
  }

  set _paused(paused: boolean) {
    this.#paused = paused;
    if (paused) this.#tween.pause!();
    else this.#tween.resume!();
  }

  _isDone(): boolean {
    return this._canFinish && this.#tween.isDone!();
  }

  /** Always true, because a `Stoppable` cannot report that other code stopped it early. */
  _hasCompleted(): boolean {
    return true;
  }

  _stop(): void {
    this.#tween.stop();
  }
}
