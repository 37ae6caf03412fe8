import { GameEvent } from './game-event.js';

/**
 * The event for one step of the game loop. Timers and scripts run on it. `connectTicker`,
 * `connectGame` and `createLoop` emit it, and you can also emit it yourself.
 * @example
 * bag.on(Tick, ({ deltaMs }) => {
 *   sprite.x += speed * deltaMs;
 * });
 */
export class Tick extends GameEvent('Tick') {
  /**
   * The game time that this step covers, in milliseconds. A bag with a `timeScale` gets it scaled.
   */
  readonly deltaMs: number;

  /**
   * Creates a tick.
   *
   * @param deltaMs - The game time that the step covers, in milliseconds.
   */
  constructor(deltaMs: number) {
    super();
    this.deltaMs = deltaMs;
  }
}
