import { viewOf } from '../../core/internal/tools.js';
import { type EventBus, eventName, type SubscriptionBag } from '../../index.js';
import { Inspector } from '../inspector/inspector.js';
import type { Follower } from '../inspector/types.js';
import { className, nameOf } from '../shared/names.js';

/** What the views share: an inspector while one of them needs it, and the followed owner. */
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

  /** Every event class that the bus has seen, less the bases that `GameEvent` and `DataEvent` make. */
  get types(): Function[] {
    const types = viewOf(this.bus)._knownTypes();
    const hidden = types.flatMap((type): Function[] => {
      const base = Object.getPrototypeOf(type) as Function;
      const name = types.includes(base) && eventName(base);
      return name === '' || name === eventName(type) ? [base] : [];
    });
    return types.filter((type) => !hidden.includes(type));
  }

  follow(owner: unknown): void {
    this.#owner = Object(owner) === owner ? new WeakRef(owner as object) : strongRef(owner);
    this.follower?.dispose();
    this.follower = owner == null ? undefined : this.inspector?.follow(owner);
  }

  start(): void {
    if (this.inspector) return;
    this.inspector = new Inspector(this.bus);
    this.follow(this.owner);
  }

  stop(): void {
    this.inspector?.dispose();
    this.inspector = this.follower = undefined;
  }

  /** Whoever has a subscription or a timer, in its own bag or a nested one. The bus stands for no owner. */
  #owners(): Set<unknown> {
    const view = viewOf(this.bus);
    const owners = new Set<unknown>();
    for (const row of view._allRows()) {
      if (view._describe(row)._kind === 'clock') continue;
      owners.add(view._bagAt(row).owner ?? this.bus);
      let bag: SubscriptionBag | undefined = view._bagAt(row);
      while ((bag = view._parentOf(bag))) owners.add(bag.owner);
    }
    owners.delete(undefined);
    owners.delete(null);
    return owners;
  }

  /** The name of one owner of each class. */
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

/** Apart, so that the closure can hold an id and never an object. */
const strongRef = (id: unknown): { deref(): unknown } => ({ deref: () => id });
