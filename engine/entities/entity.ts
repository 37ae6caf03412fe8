import type { SubscriptionBag } from '../bags/subscription-bag.js';
import { EventBus } from '../bus/event-bus.js';
import { demand } from '../errors/arguments.js';
import { attempt, type Errors } from '../errors/collected.js';
import { GameEvent } from '../events/game-event.js';
import { disposeKey } from '../store/dispose-key.js';
import { Inbox } from '../store/inbox.js';

/** Emitted once for each entity, after its cleanups and before what is aimed at it ends. */
export class EntityDestroyed extends GameEvent('EntityDestroyed') {
  /** The entity that was destroyed. */
  readonly target: Entity;

  constructor(target: Entity) {
    super();
    this.target = target;
  }
}

/**
 * An object whose subscriptions pause and end with it. One made with a parent entity also pauses
 * and ends with that, so a scene is an entity with children.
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
export class Entity extends Inbox {
  /** The bus that it lives on. */
  readonly bus: EventBus;
  /** Its bag. Disposing that and destroying the entity are the same act. */
  readonly subscriptions: SubscriptionBag<this>;

  /** A child of a destroyed parent is born destroyed, with no `onDestroy` or `EntityDestroyed`. */
  constructor(parent: EventBus | Entity) {
    super();
    demand(isParent(parent), 'an EventBus or a parent Entity', parent);
    const isBus = parent instanceof EventBus;
    this.bus = isBus ? parent : parent.bus;
    this.subscriptions = isBus ? parent.bag(this) : parent.subscriptions.child(this);
    this.subscriptions._afterCleanups = finish;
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
function isParent(parent: unknown): boolean {
  return parent instanceof EventBus || parent instanceof Entity;
}

function finish(entity: Entity, errors: Errors): Errors {
  const bus = entity.bus;
  errors = attempt(errors, entity['onDestroy'], entity);
  errors = attempt(errors, bus.emit, bus, new EntityDestroyed(entity));
  return attempt(errors, bus.dropTarget, bus, entity);
}
