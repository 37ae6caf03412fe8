import { Entity, EventBus, GameEvent, SubscriptionTable } from 'knell';
import { armour, type Contestant, score, tally } from './contestant.js';

export class Step extends GameEvent('Step') {
  amount = 1;
}
class Pause extends GameEvent('Pause') {}
class Weather extends GameEvent('Weather') {}
class Alarm extends GameEvent('Alarm') {}

export class Hit extends GameEvent('Hit') {
  readonly target: Unit;
  readonly amount: number;

  constructor(target: Unit, amount: number) {
    super();
    this.target = target;
    this.amount = amount;
  }
}

class Ping extends GameEvent('Ping') {
  readonly amount: number;

  constructor(amount: number) {
    super();
    this.amount = amount;
  }
}

export class Unit extends Entity {
  static readonly hears = new SubscriptionTable<Unit>()
    .on(Step, this.prototype.onStep)
    .on(Pause, this.prototype.onOther)
    .on(Weather, this.prototype.onOther)
    .on(Alarm, this.prototype.onOther)
    .onSelf(Hit, this.prototype.onHit);

  state = 0;

  constructor(bus: EventBus) {
    super(bus);
    this.subscriptions.attach(Unit.hears);
  }

  onStep(step: Step): void {
    this.state ^= 1;
    tally.calls += step.amount;
  }

  onOther(): void {
    tally.calls++;
  }

  onHit(hit: Hit): void {
    this.state ^= 2;
    tally.calls += hit.amount;
  }
}

export default {
  world() {
    const bus = new EventBus();
    const step = new Step();
    bus.on(Hit, armour);
    bus.on(Hit, score);
    return {
      spawn: () => new Unit(bus),
      destroy: (unit: Unit) => unit.destroy(),
      disable: (unit: Unit) => unit.disable(),
      enable: (unit: Unit) => unit.enable(),
      broadcast: () => bus.emit(step),
      hit: (unit: Unit) => bus.emit(new Hit(unit, 1)),
    };
  },

  mixed(handlers) {
    const bus = new EventBus();
    const events = handlers.map((row, index) => {
      class Kind extends GameEvent(`Kind${index}`) {
        amount = 1;
      }
      for (const handler of row) bus.on(Kind, handler);
      return new Kind();
    });
    return (index) => bus.emit(events[index]!);
  },

  single(handler) {
    const bus = new EventBus();
    bus.on(Ping, handler);
    return (amount) => bus.emit(new Ping(amount));
  },
} satisfies Contestant;
