import { assertArgument, isFunction, isObject } from '../core/internal/checks.js';

/**
 * What Knell needs from one tween, sound or animation of another library. Only `name` and `stop`
 * are required. Knell does without whatever else is missing.
 */
export interface TweenAdapter {
  /** The name that the tools show for this kind of tween. */
  readonly name: string;
  /** Set this if a time scale of 0 should set the speed to 0, and not call `setPaused`. */
  readonly allowsZeroSpeed?: boolean;
  /** Stops the tween where it is, without completing it. */
  stop(): void;
  /** Moves the tween to its end and completes it, even if it is paused, for `onEnd: 'finish'`. */
  finish?(): void;
  /**
   * Knell calls this on each tick. Without it, the tween cannot be waited for.
   *
   * @returns Whether the tween has completed or been killed.
   */
  isDone?(): boolean;
  /**
   * Without this method, a tween that is done counts as completed, unless a wait has passed a
   * callback to `onComplete` and that callback was not called.
   *
   * @returns Whether a tween that is done reached its end.
   */
  hasCompleted?(): boolean;
  /**
   * A tween inside a timeline needs this, if it is not done until the timeline is.
   *
   * @returns Whether the tween has reached its end, although it may not be done.
   */
  isAtEnd?(): boolean;
  /**
   * A sound or anything else that can play many times needs this. `own` then keeps it while it is
   * done, and calls `stop` even then. Knell changes nothing that is destroyed.
   *
   * @returns Whether the object will never play again for its present owners.
   */
  isDestroyed?(): boolean;
  /**
   * An object that can play several clips needs this. If the clip changes during a wait, the wait
   * gives `false`, and leaves the new clip alone.
   *
   * @returns Any value that identifies the current clip.
   */
  getClip?(): unknown;
  /**
   * When its owner leaves the stage, an endless tween pauses and any other tween is stopped. Without
   * this method, a tween is endless only if it has no `isDone`.
   *
   * @returns Whether the tween never ends by itself.
   */
  isEndless?(): boolean;
  /**
   * Takes a paused tween out of its library's lists, so that they do not keep an off-stage owner
   * alive. Knell puts the tween back before it uses the tween again.
   *
   * @returns A function that puts the tween back.
   */
  detach?(): () => void;
  /**
   * Knell reads this so that it does not resume a tween that the user has paused.
   *
   * @returns Whether the tween is paused.
   */
  isPaused?(): boolean;
  /**
   * Pauses or resumes the tween. Without this method, a pause sets the speed to 0.
   *
   * @param paused - `true` to pause.
   */
  setPaused?(paused: boolean): void;
  /**
   * Knell multiplies the tween's own speed by its owner's time scale.
   *
   * @returns The speed factor, which is negative while the tween plays backward.
   */
  getSpeed?(): number;
  /**
   * Sets the speed factor. This must not restart a tween that is done.
   *
   * @param speed - The new factor.
   */
  setSpeed?(speed: number): void;
  /**
   * Lets a wait resume as soon as the tween completes, and not only at the next tick.
   *
   * @param callback - To be called when the tween completes, after the user's own callback.
   * @returns A function that removes the callback.
   */
  onComplete?(callback: () => void): () => void;
  /**
   * For a tween that can be awaited: keeps an `await` of it from resuming if an owner has ended.
   *
   * @param watchOwners - To be called as each `await` begins. It returns a function that tells
   * whether an owner has ended.
   */
  guardAwait?(watchOwners: () => () => boolean): void;
}

/** Returns an adapter for a tween of one library, and `undefined` for any other object. */
type Recognizer = (value: object) => TweenAdapter | undefined;

const defined: Recognizer[] = [];

/**
 * Teaches `own` and `waitFor` another library's tweens, sounds or animations.
 *
 * @param recognize - Returns an adapter for an object of that library, and `undefined` for any
 * other object. The newest such function is tried first, and the built-in ones last.
 * @throws `TypeError` if `recognize` is not a function.
 * @example
 * defineTweens((value) =>
 *   value instanceof Jingle ? { name: 'Jingle', stop: () => value.silence() } : undefined,
 * );
 */
export function defineTweens(recognize: Recognizer): void {
  assertArgument(isFunction(recognize), 'a function that returns an adapter', recognize);
  defined.unshift(recognize);
}

/** @internal Returns an adapter for a tween, or `undefined` for any other value. */
export function adapterFor(
  value: unknown,
  builtIn: readonly Recognizer[],
): TweenAdapter | undefined {
  if (!isObject(value)) return undefined;
  for (const recognize of [...defined, ...builtIn]) {
    const adapter = recognize(value);
    if (adapter) return adapter;
  }
  return undefined;
}
