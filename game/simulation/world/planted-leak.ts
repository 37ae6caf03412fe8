import { Entity, type EventBus, Tick } from 'knell';
import { Died } from '../events.js';

const HAUNT_MS = 1000;

/** Do not copy this class. It marks itself destroyed, and forgets to dispose its bag. */
class Ghost {
  destroyed = false;
  #ageMs = 0;

  onTick({ deltaMs }: Tick): void {
    this.destroyed = (this.#ageMs += deltaMs) > HAUNT_MS;
  }
}

/** A bug for the profiler to find: every tenth death leaves a ghost that listens for ever. */
export class PlantedLeak extends Entity {
  #deaths = 0;

  constructor(parent: EventBus | Entity) {
    super(parent);
    this.subscriptions.on(Died, this.haunt);
  }

  private haunt(): void {
    if (this.#deaths++ % 10 !== 0) return;
    const ghost = new Ghost();
    this.subscriptions.child(ghost).on(Tick, ghost.onTick);
  }
}
