import { GameEvent } from './game-event.js';
import type { Target } from './types.js';

/**
 * The event for the end of an entity, of a bag with `lifetime: true`, or of an engine's object that
 * `bagFor` has seen. It is emitted after the bag's cleanups, and before the subscriptions that
 * target the object end.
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
