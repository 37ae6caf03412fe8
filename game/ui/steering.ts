import { Entity } from 'knell';
import { Steer } from '../simulation/player/input.js';

/** Remembers which way the player points, for a hero who was paused or not yet born and missed it. */
export class Steering extends Entity {
  #latest: Steer | undefined;
  #changedInPause = false;

  constructor(arena: Entity & { readonly paused: boolean }) {
    super(arena);
    this.subscriptions.on(Steer, (steer) => {
      this.#latest = steer;
      this.#changedInPause = arena.paused;
    });
  }

  /** With no key held and none missed, it says nothing, which leaves the autopilot alone. */
  repeat(): void {
    const steer = this.#latest;
    if (steer && (this.#changedInPause || steer.direction.x || steer.direction.y))
      this.bus.emit(steer);
  }
}
