import { hasMethods, type TweenAdapter } from '../extend/index.js';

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

/** @internal Adapts any other object with `stop()`. */
export function adaptStoppable(value: object): TweenAdapter | undefined {
  if (!hasMethods(value, 'stop')) return undefined;
  const tween = value as Stoppable & { isPaused?: unknown; paused?: unknown };
  const adapter: TweenAdapter = {
    name: tween.constructor?.name || 'Object',
    stop: () => tween.stop(),
  };
  if (hasMethods(tween, 'setTimeScale')) adapter.setSpeed = (speed) => tween.setTimeScale!(speed);
  if (hasMethods(tween, 'isDone')) adapter.isDone = () => Boolean(tween.isDone!());
  if (!hasMethods(tween, 'pause', 'resume')) return adapter;
  adapter.setPaused = (paused) => (paused ? tween.pause!() : tween.resume!());
  // An object may report its state in `paused`, or in `isPaused` as a field or a method.
  if ('isPaused' in tween || 'paused' in tween) {
    adapter.isPaused = () => {
      const paused = tween.isPaused ?? tween.paused;
      return (typeof paused === 'function' ? paused.call(tween) : paused) === true;
    };
  }
  return adapter;
}
