import { Entity, type EventBus, Tick } from 'knell';
import { after } from 'knell/time';
import { Died, type ReadonlyCharacter } from '../events.js';

const GHOST_LIFETIME_MS = 1000;

/** Do not copy this class. It marks itself destroyed, and forgets to dispose its bag. */
class Ghost {
  readonly corpse: ReadonlyCharacter;
  destroyed = false;

  constructor(corpse: ReadonlyCharacter) {
    this.corpse = corpse;
  }

  wail(): void {}

  markDestroyed(): void {
    this.destroyed = true;
  }
}

/**
 * A bug for the profiler to find: every tenth death leaves a ghost that listens for ever, and so
 * keeps its corpse in memory.
 */
export class PlantedLeak extends Entity {
  #deaths = 0;

  constructor(parent: EventBus | Entity) {
    super(parent);
    this.subscriptions.on(Died, this.onDied);
  }

  private onDied({ target }: Died): void {
    if (this.#deaths++ % 10 !== 0) return;
    const ghost = new Ghost(target);
    after(
      this.subscriptions.child(ghost).on(Tick, ghost.wail),
      GHOST_LIFETIME_MS,
      ghost.markDestroyed,
    );
  }
}
