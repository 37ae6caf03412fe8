import { brand } from '../checks/identity.js';
import { Destroyed } from '../events/destroyed.js';
import { GameEvent } from '../events/game-event.js';
import { embedEntry } from '../store/target-entry.js';
import { type LifetimeKind, stateOfBag } from './bag-state.js';
import { stateOfParent } from './bus-registry.js';
import { disposeKey } from './dispose-key.js';
import { EventBus } from './event-bus.js';
import { beginLifetime } from './lifetime.js';
import type { SubscriptionBag } from './subscription-bag.js';

/** The `Destroyed` of an entity. */
export class EntityDestroyed extends GameEvent('EntityDestroyed', Destroyed) {
  /** The entity that was destroyed. */
  declare readonly target: Entity;

  constructor(target: Entity) {
    super(target);
  }
}

/**
 * An object whose subscriptions pause and end with it. One made with a parent also pauses and
 * ends with that, so a scene is an entity with children.
 *
 * @example
 * class Spinner extends Entity {
 *   angle = 0;
 *   constructor(scene: Entity) {
 *     super(scene);
 *     this.subscriptions.on(Tick, this.onTick);
 *   }
 *   onTick({ deltaMs }: Tick): void {
 *     this.angle += deltaMs / 1000;
 *   }
 * }
 */
export class Entity {
  /** The bus that it lives on. */
  readonly bus: EventBus;
  /** Its bag. Disposing that and destroying the entity are the same act. */
  readonly subscriptions: SubscriptionBag<this>;

  static {
    brand(this, 'Entity');
  }

  /** A child of a destroyed parent is born destroyed, with no `onDestroy` or `EntityDestroyed`. */
  constructor(parent: EventBus | Entity | SubscriptionBag) {
    embedEntry(this);
    const under = bagOrBus(parent);
    if (under instanceof EventBus) {
      this.bus = under;
      this.subscriptions = under.bag(this);
    } else {
      this.bus = stateOfParent(under, 'an EventBus, a parent Entity or a bag')._bus as EventBus;
      this.subscriptions = under.child(this);
    }
    beginLifetime(stateOfBag(this.subscriptions), this.subscriptions, ENTITY_LIFETIME);
  }

  /** Its own switch. It hears only while its ancestors are enabled too. */
  get enabled(): boolean {
    return this.subscriptions.enabled;
  }

  /** Whether it has been destroyed, by itself or with an ancestor. */
  get destroyed(): boolean {
    return this.subscriptions.disposed;
  }

  /** Lets it and its children hear again. */
  enable(): void {
    this.subscriptions.enable();
  }

  /** Stops it and its children from hearing. */
  disable(): void {
    this.subscriptions.disable();
  }

  /** Ends it, its children, its subscriptions and those aimed at it. Safe in any handler. */
  destroy(): void {
    this.subscriptions.dispose();
  }

  /** The same as `destroy`, for `using`. */
  [disposeKey](): void {
    this.destroy();
  }

  /** Runs once, after the bag's cleanups. Override this and not `destroy`, which a parent skips. */
  protected onDestroy(): void {}
}

// These are outside the class because the bundler renames a class that refers to itself, and the
// profiler shows that name.
function bagOrBus(parent: EventBus | Entity | SubscriptionBag): EventBus | SubscriptionBag {
  return parent instanceof Entity ? parent.subscriptions : parent;
}

const ENTITY_LIFETIME: LifetimeKind = {
  _renewable: false,
  _onEnd(this: Entity) {
    this.onDestroy();
  },
  _createEvent: (entity: Entity) => new EntityDestroyed(entity),
};
