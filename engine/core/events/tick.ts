import { GameEvent } from './game-event.js';

/** One step of the game loop. Emit it yourself, or let `connectTicker` or `connectGame` do it. */
export class Tick extends GameEvent('Tick') {
  /** The game time that this step covers, in milliseconds. */
  readonly deltaMs: number;

  constructor(deltaMs: number) {
    super();
    this.deltaMs = deltaMs;
  }
}
