import { Entity, EventBus, GameEvent, SubscriptionTable } from 'knell';
import { armour, type Contestant, score, tally, type World } from './contestant.js';

export class Step extends GameEvent('Step') {
  amount = 1;
}
export class Pause extends GameEvent('Pause') {}
export class Weather extends GameEvent('Weather') {}
export class Alarm extends GameEvent('Alarm') {}

export class Hit extends GameEvent('Hit') {
  readonly target: object;
  readonly amount: number;

  constructor(target: object, amount: number) {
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

interface Stateful {
  state: number;
}

export function onStep(this: Stateful, step: Step): void {
  this.state ^= 1;
  tally.calls += step.amount;
}

export function onOther(): void {
  tally.calls++;
}

export function onHit(this: Stateful, hit: Hit): void {
  this.state ^= 2;
  tally.calls += hit.amount;
}

export const hears = new SubscriptionTable<Stateful>()
  .on(Step, onStep)
  .on(Pause, onOther)
  .on(Weather, onOther)
  .on(Alarm, onOther)
  .onSelf(Hit, onHit);

export class Unit extends Entity {
  state = 0;

  constructor(bus: EventBus) {
    super(bus);
    this.subscriptions.attach(hears);
  }
}

type Mortal = Pick<Entity, 'destroy' | 'disable' | 'enable'>;

export function worldOf(Kind: new (bus: EventBus) => Mortal): World {
  const bus = new EventBus();
  const step = new Step();
  bus.on(Hit, armour);
  bus.on(Hit, score);
  return {
    spawn: () => new Kind(bus),
    destroy: (unit: Mortal) => unit.destroy(),
    disable: (unit: Mortal) => unit.disable(),
    enable: (unit: Mortal) => unit.enable(),
    broadcast: () => bus.emit(step),
    hit: (unit: Mortal) => bus.emit(new Hit(unit, 1)),
  };
}

export default {
  world: () => worldOf(Unit),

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
