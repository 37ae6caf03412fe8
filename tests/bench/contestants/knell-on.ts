/** Knell with plain owners, and one call of `on` for each subscription in place of a table. */
import type { EventBus, SubscriptionBag } from 'knell';
import type { Contestant } from './contestant.js';
import knell, {
  Alarm,
  Hit,
  onHit,
  onOther,
  onStep,
  Pause,
  Step,
  Weather,
  worldOf,
} from './knell.js';

class Owner {
  state = 0;
  readonly bag: SubscriptionBag<Owner>;

  constructor(bus: EventBus) {
    this.bag = bus
      .bag<Owner>(this)
      .on(Step, onStep)
      .on(Pause, onOther)
      .on(Weather, onOther)
      .on(Alarm, onOther)
      .onSelf(Hit, onHit);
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

export default { ...knell, world: () => worldOf(Owner) } satisfies Contestant;
