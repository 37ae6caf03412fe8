import { CancelableEvent, Entity, GameEvent, SubscriptionTable, Tick } from 'knell';
import type { EventBus, EventClass, Publisher, Subscribable, Subscription } from 'knell';
import { describe, expectTypeOf, test } from 'vitest';

class Won extends GameEvent('Won') {}
class Lost extends GameEvent('Lost') {}
class WonOutright extends GameEvent('WonOutright', Won) {}
class Blow extends GameEvent('Blow', CancelableEvent) {}
class Damaged extends GameEvent('Damaged') {
  declare target: Knight;
}
class Moved extends GameEvent('Moved') {
  declare target: number;
}
class Knight extends Entity {
  health = 1;
  onTick(_: Tick) {}
  onDamaged(_: Damaged) {}
}
class Sheep extends Entity {
  wool = 1;
}

declare const bus: EventBus;
declare const knight: Knight;
declare const sheep: Sheep;
const knightHears = new SubscriptionTable<Knight>()
  .on(Tick, Knight.prototype.onTick)
  .onSelf(Damaged, Knight.prototype.onDamaged, { priority: 1 });

describe('what does not compile', () => {
  test('a handler for another event of the same shape', () => {
    expectTypeOf<Won>().not.toExtend<Lost>();
    // @ts-expect-error
    bus.on(Won, (_: Lost) => {});
    // @ts-expect-error
    bus.bag().once(Won, (_: Lost) => {});
    // @ts-expect-error
    new SubscriptionTable().on(Won, (_: Lost) => {});
    // @ts-expect-error
    bus.off(Won, (_: Lost) => {});
  });

  test('a handler for a subclass of the subscribed class', () => {
    expectTypeOf(bus.on(WonOutright, (_: Won) => {})).toEqualTypeOf<Subscription>();
    // @ts-expect-error
    bus.on(Won, (_: WonOutright) => {});
    // @ts-expect-error
    knight.subscriptions.on(Won, (_: WonOutright) => {});
  });

  test('a target of the wrong type, or on a class that has none', () => {
    expectTypeOf(bus.hasListeners(Moved, 0)).toBeBoolean();
    // @ts-expect-error
    bus.on(Damaged, () => {}, { target: sheep });
    // @ts-expect-error
    void bus.next(Moved, { target: 'seven' });
    // @ts-expect-error
    bus.on(Won, () => {}, { target: knight });
    // @ts-expect-error
    bus.hasListeners(Damaged, 7);
  });

  test('onSelf where the owner cannot be the target', () => {
    expectTypeOf(bus.bag(7 as number).onSelf(Moved, () => {}).owner).toBeNumber();
    // @ts-expect-error
    sheep.subscriptions.onSelf(Damaged, () => {});
    // @ts-expect-error
    knight.subscriptions.onSelf(Won, () => {});
    // @ts-expect-error
    bus.bag().onSelf(Damaged, () => {});
    // @ts-expect-error
    new SubscriptionTable<Sheep>().onSelf(Damaged, () => {});
  });

  test('an emit without new', () => {
    expectTypeOf(bus.emit(new Won())).toBeBoolean();
    // @ts-expect-error
    bus.emit(Won);
    // @ts-expect-error
    bus.enqueue(Won);
    // @ts-expect-error
    bus.retain(Won);
    // @ts-expect-error
    bus.emit('won');
  });

  test('a table attached to the wrong kind of owner', () => {
    expectTypeOf(knight.subscriptions.attach(knightHears).owner).toEqualTypeOf<Knight>();
    // @ts-expect-error
    sheep.subscriptions.attach(knightHears);
    // @ts-expect-error
    bus.bag().attach(knightHears);
  });

  test('a handler that needs a this which it will not get', () => {
    function heal(this: Knight) {}
    expectTypeOf(knight.subscriptions.on(Tick, heal).owner).toEqualTypeOf<Knight>();
    // @ts-expect-error
    bus.on(Tick, heal);
    // @ts-expect-error
    sheep.subscriptions.on(Tick, heal);
  });

  test('the wrong half of a bus', () => {
    expectTypeOf(bus).toExtend<Subscribable & Publisher>();
    expectTypeOf<Subscribable>().not.toHaveProperty('emit');
    expectTypeOf<Publisher>().not.toHaveProperty('on');
  });
});

describe('what needs no cast and no type argument', () => {
  test('the event in a handler, a filter and a wait', () => {
    bus.on(Blow, (blow) => expectTypeOf(blow).toEqualTypeOf<Blow>(), {
      filter: (blow) => expectTypeOf(blow.canceled).toBeBoolean(),
    });
    bus.on(KeyboardEvent, (key) => expectTypeOf(key.code).toBeString());
    expectTypeOf(bus.emit(new KeyboardEvent('keydown'))).toBeBoolean();
    expectTypeOf(bus.next(Damaged, { target: knight })).toEqualTypeOf<Promise<Damaged>>();
    expectTypeOf(bus.stream(Tick)).toEqualTypeOf<AsyncIterableIterator<Tick>>();
  });

  test('a handler that refers to its own subscription, and an async one', () => {
    const heard = bus.on(Won, () => heard.dispose());
    expectTypeOf(heard).toEqualTypeOf<Subscription>();
    bus.on(Won, async (won) => expectTypeOf(won).toEqualTypeOf<Won>());
  });

  test('one handler for a list of classes', () => {
    for (const type of [Won, Lost]) {
      bus.on(type, (event) => expectTypeOf(event).toEqualTypeOf<Won | Lost>());
      // @ts-expect-error
      knight.subscriptions.on(type, (_: Won) => {});
    }
  });

  test('a class whose constructor is private', () => {
    class Pooled extends GameEvent('Pooled') {
      static take = () => new Pooled();
      target = 0;
      private constructor() {
        super();
      }
    }
    bus.on(Pooled, (event) => expectTypeOf(event).toEqualTypeOf<Pooled>(), { target: 1 });
    new SubscriptionTable<number>().onSelf(Pooled, (event) =>
      expectTypeOf(event.target).toBeNumber(),
    );
    expectTypeOf(bus.retained(Pooled)).toEqualTypeOf<Pooled | undefined>();
    // @ts-expect-error
    bus.on(Pooled, (_: Won) => {});
    // @ts-expect-error
    bus.on(Pooled.take, () => {});
    // @ts-expect-error
    bus.on(Pooled.take(), () => {});
    // @ts-expect-error
    bus.on('Pooled', () => {});
  });

  test('a function that is generic over the class', () => {
    const count = <Type extends EventClass>(type: Type) => [
      bus.on(type, () => {}),
      bus.listenerCount(type),
    ];
    expectTypeOf(count(Won)).toBeArray();
  });

  test('a function that is generic over the event', () => {
    const waitFor = <E extends { target: Entity }>(type: EventClass<E>, target: E['target']) =>
      bus.next(type, { target });
    expectTypeOf(waitFor(Damaged, knight)).toEqualTypeOf<Promise<Damaged>>();
  });

  test("a base's constructor arguments, and an abstract base", () => {
    abstract class Input extends GameEvent('Input') {}
    class SlowTick extends GameEvent('SlowTick', Tick) {}
    bus.on(Input, (input) => expectTypeOf(input).toEqualTypeOf<Input>());
    expectTypeOf(SlowTick).constructorParameters.toEqualTypeOf<[deltaMs: number]>();
  });

  test('onSelf and attach inside a subclass of Entity, with a table that extends its parent', () => {
    class Paladin extends Knight {
      static hears = knightHears.on(Won, function (this: Paladin) {});
      faith = 1;

      listen() {
        this.subscriptions.onSelf(Damaged, this.onDamaged).attach(knightHears);
        this.subscriptions.child().attach(Paladin.hears);
        this.subscriptions.on(Won, function () {
          expectTypeOf(this.faith).toBeNumber();
        });
        // @ts-expect-error
        this.subscriptions.onSelf(Moved, () => {});
      }
    }
    expectTypeOf(Paladin.hears).toEqualTypeOf<SubscriptionTable<Paladin>>();
    // @ts-expect-error
    knight.subscriptions.attach(Paladin.hears);
  });
});
