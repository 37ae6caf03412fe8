/** Knell with owners that are not entities. */
import type { EventBus, SubscriptionBag } from 'knell';
import type { Contestant } from './contestant.js';
import knell, { hears, worldOf } from './knell.js';

type Subscribe = <Owner extends { state: number }>(
  bag: SubscriptionBag<Owner>,
) => SubscriptionBag<Owner>;

export const ownerExtending = (
  Base: new () => object,
  subscribe: Subscribe = (bag) => bag.attach(hears),
) =>
  class Owner extends Base {
    state = 0;
    readonly bag: SubscriptionBag<Owner>;

    constructor(bus: EventBus) {
      super();
      this.bag = subscribe(bus.bag<Owner>(this));
    }

    destroy(): void {
      this.bag.dispose();
    }

    disable(): void {
      this.bag.disable();
    }

    enable(): void {
      this.bag.enable();
    }
  };

const Plain = ownerExtending(class {});

export default { ...knell, world: () => worldOf(Plain) } satisfies Contestant;
