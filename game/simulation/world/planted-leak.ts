import { Entity, type EventBus, type SubscriptionBag, Tick } from 'knell';
import { after } from 'knell/time';
import { Died, type ReadonlyCharacter } from '../events.js';

const GHOST_LIFETIME_MS = 1000;

/**
 * This class has a deliberate bug, so do not copy it. It marks itself as destroyed, but never
 * disposes its bag.
 */
class Ghost {
  readonly corpse: ReadonlyCharacter;
  destroyed = false;

  constructor(corpse: ReadonlyCharacter) {
    this.corpse = corpse;
  }

  /** A `Tick` handler that does nothing. It is the subscription that leaks. */
  wail(): void {}

  markDestroyed(): void {
    this.destroyed = true;
  }
}

/**
 * A deliberate leak, to demonstrate the profiler. Every tenth death creates a ghost whose
 * subscription never ends. The ghost refers to the dead character, which therefore stays in memory.
 */
export class PlantedLeak extends Entity {
  #deaths = 0;

  constructor(parent: EventBus | Entity | SubscriptionBag) {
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
