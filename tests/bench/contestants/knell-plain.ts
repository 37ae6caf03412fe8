/** Knell with owners that are not entities, as sprites are not. */
import type { EventBus, SubscriptionBag } from 'knell';
import type { Contestant } from './contestant.js';
import knell, { hears, worldOf } from './knell.js';

class Sprite {
  state = 0;
  readonly bag: SubscriptionBag<Sprite>;

  constructor(bus: EventBus) {
    this.bag = bus.bag<Sprite>(this).attach(hears);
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
}

export default { ...knell, world: () => worldOf(Sprite) } satisfies Contestant;
