import type { Entity, SubscriptionBag } from '../index.js';

/**
 * The bag or entity that a timer, a script or a tween pauses and ends with. If the host is an
 * entity, that entity is also the owner.
 */
export type Host<Owner> = SubscriptionBag<Owner> | (Owner & Entity);

/** The function that a timer calls, with `this` set to `Owner`. The function may be async. */
export type TimerHandler<Owner> = ((this: Owner) => void) | ((this: Owner) => Promise<unknown>);

/**
 * Something that a script can wait for with `yield*`, which then gives a `Result`. `Wait` is also
 * the return type of a generator function that is a script, or a part of a script.
 *
 * @example
 * function* blink(lamp: Lamp): Wait {
 *   lamp.lit = true;
 *   yield* sleep(100);
 *   lamp.lit = false;
 * }
 */
export interface Wait<Result = void> {
  /**
   * `yield*` calls this method. Only a wait yields this type, so a bare `yield` does not compile.
   * The type is written inline, so that a user's declaration file needs no import for it.
   *
   * @returns The iterator that the script runs.
   */
  [Symbol.iterator](): Iterator<{ readonly writeYieldWithAStar: never }, Result, unknown>;
}

/**
 * A tween, a sound or anything else that can be stopped. Phaser's tweens and chains fit this type.
 * `own` uses each optional method that the object has.
 */
export interface Stoppable {
  /**
   * Stops the object where it is. Knell calls this method when the owner ends.
   *
   * @returns Anything. Knell ignores it.
   */
  stop(): unknown;
  /**
   * Pauses the object. Knell calls this method when the owner is paused or gets a time scale of 0,
   * but only if the object also has `resume`.
   *
   * @returns Anything. Knell ignores it.
   */
  pause?(): unknown;
  /**
   * Undoes `pause`.
   *
   * @returns Anything. Knell ignores it.
   */
  resume?(): unknown;
  /**
   * Sets the object's speed. Knell calls this method when the owner's time scale changes. For a
   * pause or a scale of 0, Knell calls `pause` instead if it can, and otherwise passes 0 here.
   *
   * @param scale - The owner's combined time scale.
   * @returns Anything. Knell ignores it.
   */
  setTimeScale?(scale: number): unknown;
  /**
   * Knell calls this method on each tick. Without it, the bag keeps the object until the bag ends.
   *
   * @returns `true` once the object has finished.
   */
  isDone?(): boolean;
}

/** What `own` accepts: a `Stoppable`, a GSAP tween or timeline, or the DOM's `Animation`. */
export type Tween =
  | Stoppable
  | { kill(): unknown; totalProgress(): number }
  | { cancel(): void; readonly playState: string };
