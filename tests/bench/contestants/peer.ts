/** What the peers share. Their events are object literals, the cheapest that they can be. */
import { armour, type Contestant, type Hit, type Listener, score, tally } from './contestant.js';

export class Unit {
  state = 0;

  onStep(step: { amount: number }): void {
    this.state ^= 1;
    tally.calls += step.amount;
  }

  onOther(): void {
    tally.calls++;
  }

  onHit(hit: Hit<Unit>): void {
    this.state ^= 2;
    tally.calls += hit.amount;
  }
}

/** For an emitter without a context argument: the unit makes its closures once and keeps them. */
export class ClosureUnit extends Unit {
  readonly step: Listener = (step) => this.onStep(step);
  readonly other: Listener = () => this.onOther();
  readonly hit: Listener = (hit) => this.onHit(hit as Hit<Unit>);
}

/** Events of as many classes as there are rows, so that handlers see what Knell's see. */
export const mixedEvents = (rows: unknown[]): { amount: number }[] =>
  rows.map(
    () =>
      new (class {
        amount = 1;
      })(),
  );

export interface NamedEmitter {
  on(name: string, handler: Listener): unknown;
  emit(name: string, event: { amount: number }): unknown;
}

/** The parts that read alike for every emitter with `on(name, handler)` and `emit(name, event)`. */
export function named<Emitter extends NamedEmitter, U extends { readonly own: Emitter }>(
  create: () => Emitter,
  Member: new () => U,
  wiring: (bus: Emitter) => Record<'join' | 'leave', (unit: U) => void>,
): Contestant {
  return {
    world() {
      const bus = create();
      const step = { amount: 1 };
      const { join, leave } = wiring(bus);
      bus.on('hit', armour);
      bus.on('hit', score);
      return {
        spawn() {
          const unit = new Member();
          join(unit);
          return unit;
        },
        destroy: leave,
        disable: leave,
        enable: join,
        broadcast: () => bus.emit('step', step),
        hit(unit: U) {
          const hit = { target: unit, amount: 1 };
          unit.own.emit('hit', hit);
          bus.emit('hit', hit);
        },
      };
    },

    mixed(handlers) {
      const bus = create();
      const events = mixedEvents(handlers);
      // Through an object's keys, so that the names are interned as literals would be.
      const names = Object.keys(
        Object.fromEntries(handlers.map((_, index) => [`kind${index}`, 0])),
      );
      handlers.forEach((row, index) => row.forEach((handler) => bus.on(names[index]!, handler)));
      return (index) => bus.emit(names[index]!, events[index]!);
    },

    single(handler) {
      const bus = create();
      bus.on('ping', handler);
      return (amount) => bus.emit('ping', { amount });
    },
  };
}

/** An emitter whose subscriptions end by `off(name, handler)`. */
export function byHandler(
  create: () => NamedEmitter & { off(name: string, handler: Listener): unknown },
): Contestant {
  class Member extends ClosureUnit {
    readonly own = create();
  }
  return named(create, Member, (bus) => ({
    join(unit) {
      bus.on('step', unit.step);
      bus.on('pause', unit.other);
      bus.on('weather', unit.other);
      bus.on('alarm', unit.other);
      unit.own.on('hit', unit.hit);
    },
    leave(unit) {
      bus.off('step', unit.step);
      bus.off('pause', unit.other);
      bus.off('weather', unit.other);
      bus.off('alarm', unit.other);
      unit.own.off('hit', unit.hit);
    },
  }));
}
