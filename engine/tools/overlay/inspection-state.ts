import { viewOf } from '../../core/internal/tools.js';
import { type EventBus, eventName, type SubscriptionBag } from '../../index.js';
import { Inspector } from '../inspector/inspector.js';
import type { Follower } from '../inspector/types.js';
import { className, nameOf } from '../shared/names.js';

/**
 * The state that the views share: the followed owner, and an inspector that exists only while a
 * view needs it.
 */
export class InspectionState {
  readonly bus: EventBus;
  inspector: Inspector | undefined;
  follower: Follower | undefined;
  #owner: { deref(): unknown } | undefined;

  constructor(bus: EventBus) {
    this.bus = bus;
  }

  get owner(): unknown {
    return this.#owner?.deref();
  }

  /**
   * The event classes that the bus has seen, except the intermediate base classes that `GameEvent`
   * and `DataEvent` create.
   */
  get types(): Function[] {
    const types = viewOf(this.bus)._knownTypes();
    const hidden = types.flatMap((type): Function[] => {
      const base = Object.getPrototypeOf(type) as Function;
      const name = types.includes(base) && eventName(base);
      return name === '' || name === eventName(type) ? [base] : [];
    });
    return types.filter((type) => !hidden.includes(type));
  }

  /** Follows an owner, or stops following. The choice is remembered while there is no inspector. */
  follow(owner: unknown): void {
    this.#owner = Object(owner) === owner ? new WeakRef(owner as object) : strongRef(owner);
    this.follower?.dispose();
    this.follower = owner == null ? undefined : this.inspector?.follow(owner);
  }

  /** Attaches an inspector, unless one is attached already. */
  start(): void {
    if (this.inspector) return;
    this.inspector = new Inspector(this.bus);
    this.follow(this.owner);
  }

  /** Disposes the inspector, so that the game no longer pays for it. */
  stop(): void {
    this.inspector?.dispose();
    this.inspector = this.follower = undefined;
  }

  /**
   * Returns every owner that has a subscription or a resource, in its own bag or a nested one. The
   * bus represents the bags that have no owner.
   */
  #owners(): Set<unknown> {
    const view = viewOf(this.bus);
    const owners = new Set<unknown>();
    for (const row of view._allRows()) {
      if (view._describe(row)._kind === 'internal') continue;
      owners.add(view._bagAt(row).owner ?? this.bus);
      let bag: SubscriptionBag | undefined = view._bagAt(row);
      while ((bag = view._parentOf(bag))) owners.add(bag.owner);
    }
    owners.delete(undefined);
    owners.delete(null);
    return owners;
  }

  /** Maps each class of owner to the name of one owner of that class. */
  ownersByClass(): Map<string, string> {
    const ownersByClass = new Map<string, string>();
    for (const owner of this.#owners()) {
      const isId = Object(owner) !== owner;
      const kind = owner === this.bus ? '(no owner)' : isId ? '(id)' : className(owner as object);
      if (!ownersByClass.has(kind)) ownersByClass.set(kind, nameOf(owner));
    }
    return ownersByClass;
  }

  ownerNamed(name: string): unknown {
    return [...this.#owners()].find((owner) => nameOf(owner) === name);
  }
}

/**
 * Wraps an id in the interface of a `WeakRef`. This is a separate function so that its closure can
 * never capture an owner that is an object.
 */
const strongRef = (id: unknown): { deref(): unknown } => ({ deref: () => id });
