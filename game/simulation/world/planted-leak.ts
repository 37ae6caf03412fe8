import { Entity, type EventBus, Tick } from 'knell';
import { after } from 'knell/time';
import { Died } from '../events.js';

const HAUNT_MS = 1000;

/** Do not copy this class. It marks itself destroyed, and forgets to dispose its bag. */
class Ghost {
  destroyed = false;

  wail(): void {}

  vanish(): void {
    this.destroyed = true;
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
    after(this.subscriptions.child(ghost).on(Tick, ghost.wail), HAUNT_MS, ghost.vanish);
  }
}
