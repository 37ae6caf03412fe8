import { GameEvent } from './game-event.js';
import type { Target } from './types.js';

/** Emitted when a life ends: after its bag's cleanups, and before what is aimed at it ends. */
export class Destroyed extends GameEvent('Destroyed') {
  /** The object or id whose life has ended. */
  readonly target: Target;

  constructor(target: Target) {
    super();
    this.target = target;
  }
}
