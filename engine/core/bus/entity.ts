import { type LifetimeKind, stateOfBag, stateOfParent } from '../bag/bag-state.js';
import { disposeKey } from '../bag/handle.js';
import { beginLifetime } from '../bag/lifetime.js';
import type { SubscriptionBag } from '../bag/subscription-bag.js';
import { brand } from '../checks/identity.js';
import { Destroyed } from '../events/destroyed.js';
import { GameEvent } from '../events/game-event.js';
import { embedEntry } from '../store/target-entry.js';
import { EventBus } from './event-bus.js';

/** The `Destroyed` event of an entity. Subscriptions to `Destroyed` receive it too. */
export class EntityDestroyed extends GameEvent('EntityDestroyed', Destroyed) {
  /** The entity that was destroyed. */
  declare readonly target: Entity;

  /**
   * Creates the event. Knell does this itself when an entity is destroyed.
   *
   * @param target - The entity that was destroyed.
   */
  constructor(target: Entity) {
    super(target);
  }
}

/**
 * An object whose subscriptions, timers and tweens pause and end with it. An entity with a parent
 * also pauses and ends with that parent, so a scene can be an entity with children.
 * `JSON.stringify` leaves out `bus` and `subscriptions`.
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
  /** The bus that this entity belongs to. */
  readonly bus: EventBus;
  /** The entity's bag, which is also its lifetime. Disposing the bag destroys the entity. */
  readonly subscriptions: SubscriptionBag<this>;

  static {
    brand(this, 'Entity');
  }

  /**
   * Creates an entity. The child of a destroyed parent is destroyed from the start, with no call of
   * `onDestroy` and no `EntityDestroyed`.
   *
   * @param parent - The bus, or an entity or a bag. The new entity pauses and ends with its parent.
   * @throws `TypeError` if `parent` is none of those.
   */
  constructor(parent: EventBus | Entity | SubscriptionBag) {
    embedEntry(this);
    const bagOrBusOfParent = bagOrBus(parent);
    if (bagOrBusOfParent instanceof EventBus) {
      this.bus = bagOrBusOfParent;
      this.subscriptions = bagOrBusOfParent.bag(this);
    } else {
      this.bus = stateOfParent(bagOrBusOfParent, 'an EventBus, a parent Entity or a bag')
        ._bus as EventBus;
      this.subscriptions = bagOrBusOfParent.child(this);
    }
    beginLifetime(stateOfBag(this.subscriptions), this.subscriptions, ENTITY_LIFETIME);
  }

  /**
   * Whether this entity itself is enabled. It receives events only while its ancestors are enabled
   * too.
   */
  get enabled(): boolean {
    return this.subscriptions.enabled;
  }

  /** Whether this entity has been destroyed, directly or together with an ancestor. */
  get destroyed(): boolean {
    return this.subscriptions.disposed;
  }

  /** Resumes this entity and its children after `disable`. */
  enable(): void {
    this.subscriptions.enable();
  }

  /**
   * Pauses this entity and its children. They receive no events, and their timers and tweens stand
   * still.
   */
  disable(): void {
    this.subscriptions.disable();
  }

  /**
   * Destroys this entity and its children. This disposes the entity's bag, calls `onDestroy`, emits
   * `EntityDestroyed`, and then ends the subscriptions that target the entity. Each step happens
   * once, even if an earlier one throws. You can safely call this method in any handler.
   *
   * @throws The errors of the cleanups or of `onDestroy`, after all the steps have run. If the bus
   * has no `onError`, it also throws those of the handlers of `EntityDestroyed`.
   */
  destroy(): void {
    this.subscriptions.dispose();
  }

  /** The same as `destroy`, for `using`. */
  [disposeKey](): void {
    this.destroy();
  }

  /**
   * Called once, after the bag's cleanups. Override this method instead of `destroy`, because
   * `destroy` is not called when a parent is destroyed.
   */
  protected onDestroy(): void {}
}

// These two declarations are outside `Entity` because the bundler renames a class that refers to
// itself, and the profiler would show the changed name.
function bagOrBus(parent: EventBus | Entity | SubscriptionBag): EventBus | SubscriptionBag {
  return parent instanceof Entity ? parent.subscriptions : parent;
}

const ENTITY_LIFETIME: LifetimeKind = {
  _renewable: false,
  _onEnd(this: Entity) {
    this.onDestroy();
  },
  _event: EntityDestroyed,
};
