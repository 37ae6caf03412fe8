import { GameEvent } from './game-event.js';
import type { Target } from './types.js';

/**
 * The event for the destruction of an entity, of the owner of a bag with `lifetime: true`, or of a
 * game engine's object that was passed to `bagFor`. It is emitted after the bag's cleanups have
 * run. The subscriptions that target the object end afterwards.
 * @example
 * hud.on(Destroyed, showVictory, { target: boss });
 */
export class Destroyed extends GameEvent('Destroyed') {
  /** The object or id that was destroyed. */
  readonly target: Target;

  /**
   * Creates the event. Knell does this itself when a lifetime ends.
   *
   * @param target - The object or id that was destroyed.
   */
  constructor(target: Target) {
    super();
    this.target = target;
  }
}
