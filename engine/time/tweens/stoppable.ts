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
  /** This is used for an object that does not say whether it is paused. */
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

  /** tween.js has a method `isPaused`, Phaser's sounds have a field of that name, and others `paused`. */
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

  /** It has no way to say that someone else stopped it. */
  _hasCompleted(): boolean {
    return true;
  }

  _stop(): void {
    this.#tween.stop();
  }
}
