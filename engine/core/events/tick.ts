import { GameEvent } from './game-event.js';

/**
 * The event for one step of the game loop. Ticks advance timers and scripts. `connectTicker`,
 * `connectGame` and `createLoop` emit this event, and you can also emit it yourself.
 * @example
 * bag.on(Tick, ({ deltaMs }) => {
 *   sprite.x += speed * deltaMs;
 * });
 */
export class Tick extends GameEvent('Tick') {
  /**
   * The game time that this step covers, in milliseconds. The handlers of a bag with a `timeScale`
   * receive a scaled value.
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
