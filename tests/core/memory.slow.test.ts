import { getEventListeners } from 'node:events';
import { Destroyed, Entity, EventBus, type SubscriptionBag, SubscriptionTable } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { Attack, Hit, Ping, Pong, thrownBy } from '../support/fixtures.js';
import { bytesKeptBy, collectGarbage, collectNow, FLAT_BYTES, isFreed } from '../support/memory.js';

const handler = () => {};

/** A bus with enough neighbours that one removal closes no holes and empties no bucket. */
function crowdedBus(): EventBus {
  const bus = new EventBus({ maxQueued: Infinity });
  for (let i = 0; i < 40; i++) bus.on(Ping, () => {});
  bus.on(Hit, handler, { target: 'other' });
  return bus;
}

/** Each case uses `thing` on the bus, and returns what a user might go on holding. */
const uses: Record<string, (bus: EventBus, thing: () => void) => unknown> = {
  'the owner of a disposed bag': (bus, thing) => bus.bag(thing).on(Ping, handler).dispose(),
  'the owner of a bag disposed while disabled': (bus, thing) => {
    const bag = bus.bag(thing).on(Ping, handler).onSelf(Hit, handler);
    bag.disable();
    bag.dispose();
  },
  'the owner of a bag disposed in its own handler': (bus, thing) => {
    const bag = bus.bag(thing).on(Ping, () => bag.dispose());
    bus.emit(new Ping());
  },
  'the owner of a bag disabled in its own handler, then disposed': (bus, thing) => {
    const bag = bus.bag(thing).on(Ping, () => bag.disable());
    bus.emit(new Ping());
    bag.dispose();
  },
  'the owner of a disposed bag that had targeted a living entity': (bus, thing) => {
    const entity = new Entity(bus);
    bus.bag(thing).on(Hit, handler, { target: entity }).dispose();
    return entity;
  },
  'the owner of a child disposed before its parent': (bus, thing) => {
    const parent = bus.bag();
    const children = [parent.child(), parent.child(thing), parent.child()];
    children[1]!.dispose();
    return parent;
  },
  'an owner whose subscription had moved': (bus, thing) => {
    const older = Array.from({ length: 100 }, () => bus.on(Ping, () => {}));
    const bag = bus.bag(thing).on(Ping, handler);
    for (const each of older) each.dispose();
    bag.dispose();
  },
  "an entity whose bag's signal is kept": (bus, thing) => {
    const entity = Object.assign(new Entity(bus), { thing });
    const { signal } = entity.subscriptions;
    entity.destroy();
    return signal;
  },
  'a handler, while its handle is kept': (bus, thing) => {
    const subscription = bus.on(Hit, thing, { filter: thing, target: thing });
    subscription.dispose();
    return subscription;
  },
  "an entity's own handler after off": (bus, thing) => {
    const entity = new Entity(bus);
    entity.subscriptions.onSelf(Hit, thing).off(Hit, thing);
    return entity;
  },
  'a dead sprite that others targeted, with events about it retained and queued': (bus, thing) => {
    const life = bus.bag(thing, { lifetime: true }).onSelf(Hit, handler);
    const turret = bus.bag().on(Hit, handler, { target: thing });
    bus.retain(new Hit(thing));
    bus.enqueue(new Hit(thing));
    life.dispose();
    bus.flush();
    return turret;
  },
  'a target dropped while another event waits': (bus, thing) => [
    bus.enqueue(new Pong()),
    bus.dropTarget(thing),
  ],
  'the owner of a moved and disposed bag': (bus, thing) => {
    const [from, to] = [bus.bag(), bus.bag()];
    from.child(thing).moveTo(to).dispose();
    return [from, to];
  },
  'the owner of an ended whileListening': (bus, thing) => {
    const bag = bus.bag(thing);
    const handle = bag.whileListening(() => thing);
    bag.dispose();
    return handle;
  },
  'an owner whose bucket once refused a proxy of an event': (bus, thing) => {
    bus.on(Attack, handler);
    bus.on(Attack, () => {});
    const bag = bus.bag(thing).on(Attack, handler);
    thrownBy(() => bus.emit(new Proxy(new Attack(), {})));
    bag.dispose();
  },
  'a discarded event': (bus, thing) => [bus.enqueue(new Hit(thing)), bus.discard()],
  'a dropped target': (bus, thing) => {
    bus.on(Hit, handler, { target: thing });
    bus.on(Hit, vi.fn(), { target: thing });
    bus.dropTarget(thing);
  },
  "a dropped target's retained event": (bus, thing) => {
    bus.retain(new Hit(thing));
    bus.dropTarget(thing);
  },
  'an emitted event': (bus, thing) => bus.emit(new Hit(thing)),
  'a flushed event': (bus, thing) => [bus.enqueue(new Hit(thing)), bus.flush()],
  'a queued event after clear': (bus, thing) => [bus.enqueue(new Hit(thing)), bus.clear()],
  'a released event': (bus, thing) => [bus.retain(new Hit(thing)), bus.release(Hit)],
  'a cleanup that has run': (bus, thing) => {
    const bag = bus.bag().add(thing);
    bag.dispose();
    return bag;
  },
  'a wait that is over': (bus, thing) => {
    void bus.next(Hit).then(thing);
    bus.emit(new Hit(thing));
  },
  "a closed stream's backlog": (bus, thing) => {
    const stream = bus.stream(Hit);
    bus.emit(new Hit(thing));
    void stream.return!();
    return stream;
  },
  'a disposed observer': (bus, thing) => {
    const observer = bus.whileObserved(Ping, () => thing);
    observer.dispose();
    return observer;
  },
};

test.each(Object.entries(uses))('%s is freed, with no emit', async (_, use) => {
  const bus = crowdedBus();
  const kept: unknown[] = [bus];
  const freed = await isFreed(() => {
    const thing = () => {};
    kept.push(use(bus, thing));
    return thing;
  });
  expect([freed, kept.length]).toEqual([true, 2]);
});

test('an entity is kept while it listens, and freed once destroyed', async () => {
  const bus = crowdedBus();
  const listening = () => new Entity(bus).subscriptions.on(Ping, handler).owner;
  expect(await isFreed(listening)).toBe(false);
  const destroyed = () => {
    const entity = listening();
    entity.destroy();
    return entity;
  };
  expect(await isFreed(destroyed)).toBe(true);
  expect(bus.listenerCount(Ping)).toBe(41);
});

test('an entity does not keep another bus that targets it', async () => {
  const entity = new Entity(new EventBus());
  const aimFromAnotherBus = () => {
    const heard = () => {};
    new EventBus().on(Hit, heard, { target: entity });
    return heard;
  };
  expect([await isFreed(aimFromAnotherBus), entity.destroyed]).toEqual([true, false]);
});

test('a long-lived signal keeps no listener for what has ended', async () => {
  const bus = new EventBus();
  const { signal } = new AbortController();
  bus.on(Pong, handler, { signal }).dispose();
  bus.bag().on(Pong, handler, { signal }).dispose();
  await bus.stream(Pong, { signal }).return!();
  bus.once(Ping, handler, { signal });
  const wait = bus.next(Ping, { signal });
  bus.emit(new Ping());
  await wait;
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test.each<[string, (bus: EventBus) => void]>([
  [
    'subscriptions',
    (bus) => {
      const bag = bus.bag();
      for (let i = 0; i < 500_000; i++) bag.child().on(Ping, handler);
      bag.disable();
      bag.dispose();
    },
  ],
  [
    'subscriptions with survivors all through it, inside an emit',
    (bus) => {
      const all = Array.from({ length: 300_000 }, (_, id) =>
        bus.bag(id).on(Ping, handler).onSelf(Hit, handler),
      );
      bus.once(Pong, () => all.forEach((bag, id) => id % 1000 !== 999 && bag.dispose()));
      bus.emit(new Pong());
    },
  ],
  [
    'ids dropped while an event waited',
    (bus) => {
      bus.enqueue(new Pong());
      for (let id = 0; id < 500_000; id++) bus.dropTarget(id);
      bus.flush();
    },
  ],
  [
    'queued events',
    (bus) => {
      for (let i = 0; i < 2_000_000; i++) bus.enqueue(new Pong());
      bus.flush();
      bus.flush();
    },
  ],
  [
    'cleared events',
    (bus) => {
      for (let i = 0; i < 2_000_000; i++) bus.enqueue(new Pong());
      bus.clear();
    },
  ],
  [
    'subscriptions behind older ones',
    (bus) => {
      for (let i = 0; i < 500_000; i++) bus.on(Pong, handler).dispose();
    },
  ],
  [
    'priorities',
    (bus) => {
      for (let i = 1; i < 50_000; i++) bus.on(Hit, handler, { priority: i, target: i }).dispose();
    },
  ],
])('the room that a burst of %s took comes back', async (_, burst) => {
  const bus = crowdedBus();
  expect(await bytesKeptBy(() => burst(bus))).toBeLessThan(FLAT_BYTES);
  expect(bus.queued).toBe(0);
});

describe('a weak bag', () => {
  test('works like any other while its owner lives', async () => {
    const bus = new EventBus();
    const owner = {};
    const spy = vi.fn();
    const table = new SubscriptionTable<object>().onSelf(Hit, spy);
    const bag = bus.bag(owner, { weak: true }).on(Ping, spy).attach(table);
    bag.child('other').on(Ping, spy);
    await collectGarbage();
    bus.emit(new Ping());
    bus.emit(new Hit(owner));
    expect(spy.mock.contexts).toEqual([owner, 'other', owner]);
    expect([bus.hasListeners(Hit, owner), bag.detach(table).size]).toEqual([true, 1]);
  });

  test.each([0, 40])('leaves what targets its owner working, beside %i others', (others) => {
    const bus = new EventBus();
    const owner = {};
    const spy = vi.fn();
    for (let i = 0; i < others; i++) bus.on(Hit, spy, { target: i, priority: 1 });
    const subscription = bus.on(Hit, spy, { target: owner });
    bus.bag(owner, { weak: true });
    bus.bag(owner, { weak: true });
    expect(bus.on(Hit, spy, { target: owner })).toBe(subscription);
    bus.emit(new Hit(owner));
    bus.dropTarget(owner);
    expect([spy.mock.calls.length, subscription.active]).toEqual([1, false]);
    for (let i = 0; i < others; i++) bus.dropTarget(i);
    expect(bus.listenerCount()).toBe(0);
  });

  test('made during an emit that targets its owner costs no later handler that event', () => {
    const [bus, owner, heard] = [new EventBus(), {}, vi.fn()];
    bus.on(Hit, () => bus.bag(owner, { weak: true }), { priority: 1 });
    bus.on(Hit, heard, { target: owner });
    bus.emit(new Hit(owner));
    expect(heard).toHaveBeenCalledOnce();
  });

  test('lets its owner go, calls nothing for it, and is then disposed', async () => {
    const bus = new EventBus();
    const [heard, cleanup] = [vi.fn(), vi.fn()];
    let bag!: SubscriptionBag<object>;
    const make = () => {
      const owner = {};
      bus.on(Hit, handler, { target: owner });
      bag = bus.bag(owner, { weak: true }).on(Ping, heard).onSelf(Hit, heard).add(cleanup);
      bag.child().on(Ping, heard).onSelf(Hit, heard);
      return owner;
    };
    const ref = new WeakRef(make());
    await new Promise((resolve) => setTimeout(resolve));
    collectNow();
    expect([ref.deref(), bag.disposed]).toEqual([undefined, false]);
    bag.onSelf(Hit, handler);
    bus.emit(new Ping());
    bus.emit(new Hit(0));
    await vi.waitFor(() => expect(cleanup).toHaveBeenCalledOnce(), 30_000);
    expect([bag.disposed, heard.mock.calls, bus.listenerCount()]).toEqual([true, [], 0]);
  });

  test('ends its moved children too, and as a lifetime emits nothing for an owner that is gone', async () => {
    const bus = new EventBus();
    const heard = vi.fn();
    bus.on(Destroyed, heard);
    const make = () => {
      const bag = bus.bag({}, { weak: true, lifetime: true });
      return [bag, bag.child().moveTo(bus)];
    };
    const bags = make();
    await new Promise((resolve) => setTimeout(resolve));
    collectNow();
    bags.push(bags[0]!.child());
    await vi.waitFor(
      () => expect(bags.map((bag) => bag.disposed)).toEqual([true, true, true]),
      30_000,
    );
    expect(heard).not.toHaveBeenCalled();
  });

  test('is freed once disposed, while its owner lives', async () => {
    const [bus, owner] = [new EventBus(), {}];
    const make = () => {
      const bag = bus.bag(owner, { weak: true });
      bag.dispose();
      return bag;
    };
    expect(await isFreed(make)).toBe(true);
    expect(bus.hasListeners(Hit, owner)).toBe(false);
  });
});

test('a long-lived bag stays flat while 300,000 of its targets come and go', async () => {
  const bus = new EventBus();
  const bag = bus.bag();
  const kept = await bytesKeptBy(() => {
    const alive: Entity[] = [];
    for (let i = 0; i < 300_000; i++) {
      alive[i % 50]?.destroy();
      bag.on(Hit, handler, { target: (alive[i % 50] = new Entity(bus)) });
    }
  });
  expect(bag.size).toBe(50);
  expect(kept).toBeLessThan(FLAT_BYTES);
});

test('three million subscribe and dispose pairs on a class never emitted leave memory flat', async () => {
  const bus = new EventBus();
  bus.on(Ping, () => {});
  const kept = await bytesKeptBy(() => {
    // Enough that one integer kept for each would show.
    for (let i = 0; i < 3_000_000; i++) bus.on(Ping, handler).dispose();
  });
  expect(kept).toBeLessThan(FLAT_BYTES);
  expect(bus.listenerCount()).toBe(1);
});
