import { DispatchDepthError, Entity, EventBus, GameEvent, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { describe, expect, test, vi } from 'vitest';
import { failWith, Ping, thrownBy } from '../support/fixtures.js';

class PhysicsTick extends GameEvent('PhysicsTick', Tick) {
  readonly target: object;

  constructor(target: object, seconds: number) {
    super(seconds * 1000);
    this.target = target;
  }

  get seconds(): number {
    return this.deltaMs / 1000;
  }
}

function setUp() {
  const bus = new EventBus();
  const deltas: number[] = [];
  const logger = () => (tick: Tick) => void deltas.push(tick.deltaMs);
  function scaled(scale: number, parent = bus.bag()) {
    const bag = parent.child();
    bag.timeScale = scale;
    return bag;
  }
  function deltasOf(tick = new Tick(16)) {
    bus.emit(tick);
    return deltas.splice(0);
  }
  return { bus, logger, scaled, deltasOf };
}

describe('the property', () => {
  test("is 1 by default, and reads as the bag's own scale", () => {
    const { bus, scaled } = setUp();
    const parent = scaled(0.5);
    const bags = [bus.bag(), parent, parent.child(), scaled(3, parent), scaled(-0), scaled(1)];
    expect(bags.map((bag) => bag.timeScale)).toEqual([1, 0.5, 1, 3, 0, 1]);
  });

  test.each([-1, NaN, Infinity, '2', null, undefined, 2n])('refuses %o', (scale) => {
    const { logger, scaled, deltasOf } = setUp();
    const bag = scaled(0.5).on(Tick, logger());
    const error = thrownBy(() => (bag.timeScale = scale as number));
    expect(error).toBeInstanceOf(TypeError);
    expect(String(error)).toContain('timeScale to be a finite number of 0 or more');
    expect([bag.timeScale, deltasOf()]).toEqual([0.5, [8]]);
  });

  test('can be set on a disposed bag, where it has no effect', () => {
    const { logger, scaled, deltasOf } = setUp();
    const bag = scaled(1).on(Tick, logger());
    bag.dispose();
    bag.timeScale = 2;
    expect([bag.timeScale, deltasOf()]).toEqual([2, []]);
  });
});

describe('in a tree of bags', () => {
  test('scales multiply, also for a child that is made later', () => {
    const { logger, scaled, deltasOf } = setUp();
    const scene = scaled(0.5).on(Tick, logger());
    const hero = scaled(3, scene).on(Tick, logger());
    hero.child().on(Tick, logger());
    expect(deltasOf()).toEqual([8, 24, 24]);
    scene.timeScale = 1;
    expect(deltasOf()).toEqual([16, 48, 48]);
  });

  test('a subtree takes the scale of its new parent', () => {
    const { bus, logger, scaled, deltasOf } = setUp();
    const hero = scaled(2, scaled(0.25));
    hero.child().on(Tick, logger());
    hero.moveTo(scaled(3));
    expect(deltasOf()).toEqual([96]);
    hero.moveTo(bus);
    expect(deltasOf()).toEqual([32]);
  });

  test('a paused bag has the latest scale when it resumes', () => {
    const { logger, scaled, deltasOf } = setUp();
    const scene = scaled(1);
    scene.child().on(Tick, logger());
    scene.disable();
    scene.timeScale = 2;
    scene.enable();
    expect(deltasOf()).toEqual([32]);
  });

  test('a product that overflows stays finite, and a 0 below it is still 0', () => {
    const { logger, scaled, deltasOf } = setUp();
    const huge = scaled(1e300, scaled(1e300)).on(Tick, logger());
    scaled(0, huge).on(Tick, logger());
    scaled(1e-300, scaled(1e-300)).on(Tick, logger());
    expect(deltasOf()).toEqual([Number.MAX_VALUE, 0, 0]);
    expect(deltasOf(new Tick(0))).toEqual([0, 0, 0]);
  });
});

describe('a handler in a scaled bag', () => {
  test('gets a copy, in the usual order, while the others get the emitted tick', () => {
    const { bus, scaled } = setUp();
    const ticks: Tick[] = [];
    for (const scale of [0.5, 1, 2, 0.5]) scaled(scale).on(Tick, (tick) => ticks.push(tick));
    bus.onAny((tick) => ticks.push(tick as Tick));
    const emitted = Object.freeze(new Tick(16));
    bus.emit(emitted);
    expect(ticks).toStrictEqual([8, 16, 32, 8, 16].map((ms) => new Tick(ms)));
    expect(ticks.map((tick) => tick === emitted)).toEqual([false, true, false, false, true]);
  });

  test('shares its copy with every handler at the same scale', () => {
    const { bus, scaled } = setUp();
    const ticks = new Set<Tick>();
    for (let i = 0; i < 50; i++) scaled(i % 2 ? 0.5 : 2).on(Tick, (tick) => ticks.add(tick));
    bus.emit(new Tick(16));
    expect(ticks.size).toBe(2);
  });

  test('may keep its copy, even if the game changes one tick and emits it again', () => {
    const { bus, scaled } = setUp();
    const kept: Tick[] = [];
    scaled(0.5).on(Tick, (tick) => kept.push(tick));
    const tick = new Tick(0);
    for (const deltaMs of [16, 32]) bus.emit(Object.assign(tick, { deltaMs }));
    expect(kept).toEqual([new Tick(8), new Tick(16)]);
  });

  test('still gets events at 0, and ticks with a deltaMs of 0', () => {
    const { bus, logger, scaled, deltasOf } = setUp();
    const [onPing, ping] = [vi.fn(), new Ping()];
    const bag = scaled(0).on(Tick, logger()).on(Ping, onPing);
    bus.emit(ping);
    expect([deltasOf(), bag.listening]).toEqual([[0], true]);
    expect(onPing.mock.calls[0]![0]).toBe(ping);
  });

  test.each(['before', 'after'])('gets a subclass that the bus saw %s the scale', (when) => {
    const { bus, scaled } = setUp();
    const [target, handler] = [{}, vi.fn()];
    if (when === 'before') bus.emit(new PhysicsTick(target, 1));
    scaled(0.5).on(Tick, handler).on(PhysicsTick, handler);
    bus.emit(new PhysicsTick(target, 1));
    const ticks = handler.mock.calls.map(([tick]) => tick as PhysicsTick);
    expect(ticks).toStrictEqual([new PhysicsTick(target, 0.5), new PhysicsTick(target, 0.5)]);
    expect([ticks[0]!.target === target, ticks[0]!.seconds]).toEqual([true, 0.5]);
  });

  test('gets the fields that a game has added to a plain Tick', () => {
    const { bus, scaled } = setUp();
    const handler = vi.fn();
    scaled(0.5).on(Tick, handler);
    bus.emit(Object.assign(new Tick(16), { frame: 7 }));
    expect(handler.mock.calls).toEqual([[{ deltaMs: 8, frame: 7 }]]);
  });

  test('gets a scaled tick that is targeted at its owner or at another', () => {
    const { bus, logger, scaled, deltasOf } = setUp();
    const entity = new Entity(bus);
    entity.subscriptions.onSelf(PhysicsTick, logger());
    const tick = new PhysicsTick(entity, 1);
    expect([deltasOf(tick), deltasOf(tick)]).toEqual([[1000], [1000]]);
    entity.subscriptions.timeScale = 0.5;
    expect(deltasOf(tick)).toEqual([500]);
    scaled(2).on(PhysicsTick, logger(), { target: entity });
    expect(deltasOf(tick)).toEqual([500, 2000]);
  });

  test('gets it through a filter, once, a weak bag, next and stream', async () => {
    const { bus, logger, scaled, deltasOf } = setUp();
    const log = logger();
    const bag = scaled(0.5).once(Tick, logger());
    bag.on(Tick, logger(), { filter: (tick) => (log(tick), tick.deltaMs < 10) });
    bus.bag(bag, { weak: true }).on(Tick, logger()).timeScale = 2;
    const [next, stream] = [bag.next(Tick), bag.stream(Tick)];
    expect([deltasOf(), deltasOf(new Tick(40))]).toEqual([
      [8, 8, 8, 32],
      [20, 80],
    ]);
    expect([await next, (await stream.next()).value]).toEqual([new Tick(8), new Tick(8)]);
  });

  test('gets a queued or replayed tick scaled', () => {
    const { bus, scaled } = setUp();
    const handler = vi.fn();
    bus.retain(new Tick(16));
    scaled(0.5).on(Tick, handler, { replay: true });
    bus.enqueue(new Tick(4));
    bus.flush();
    expect(handler.mock.calls).toEqual([[new Tick(8)], [new Tick(2)]]);
  });

  test('gets the outer tick after a nested one', () => {
    const { bus, logger, scaled, deltasOf } = setUp();
    scaled(0.5)
      .once(Tick, () => bus.emit(new Tick(2)))
      .on(Tick, logger());
    expect(deltasOf()).toEqual([1, 8]);
  });

  test('gets it with a profiler attached, which counts the call under Tick', () => {
    const { bus, logger, scaled, deltasOf } = setUp();
    const profiler = new Profiler(bus);
    scaled(0.5).on(Tick, logger());
    expect(deltasOf()).toEqual([8]);
    expect(profiler.endFrame().handlers).toMatchObject([{ event: 'Tick', calls: 1 }]);
  });

  test('is not called once an earlier handler has ended or paused it', () => {
    const { logger, scaled, deltasOf } = setUp();
    const [ended, paused] = [scaled(2), scaled(3)];
    scaled(0.5).on(Tick, () => [ended.dispose(), paused.disable()]);
    for (const bag of [ended, paused, scaled(4)]) bag.on(Tick, logger());
    expect(deltasOf()).toEqual([64]);
  });

  test('stops no other when it throws, and onError gets its copy', () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const [handler, later] = [failWith('oops'), vi.fn()];
    bus.bag('owner').on(Tick, handler).on(Tick, later).timeScale = 0.5;
    bus.emit(new Tick(16));
    expect(onError.mock.calls).toEqual([['oops', { event: new Tick(8), handler, owner: 'owner' }]]);
    expect(later).toHaveBeenCalledOnce();
  });

  test('is not called after a runaway has begun', () => {
    const { bus, scaled } = setUp();
    const later = vi.fn();
    scaled(0.5)
      .on(Tick, (tick) => bus.emit(tick))
      .on(Tick, later);
    expect(() => bus.emit(new Tick(16))).toThrow(DispatchDepthError);
    expect(later).not.toHaveBeenCalled();
  });
});

describe('a change during a tick', () => {
  test("applies from a handler's next call, also in the same emit", () => {
    const { logger, scaled, deltasOf } = setUp();
    const bag = scaled(0.5).on(Tick, logger());
    bag.once(Tick, () => void (bag.timeScale = 2)).on(Tick, logger());
    expect([deltasOf(), deltasOf()]).toEqual([
      [8, 32],
      [32, 32],
    ]);
  });

  test.each([
    ['one priority', () => {}],
    ['several priorities', (bus: EventBus) => bus.on(Tick, () => {}, { priority: 1 })],
    ['a profiler', (bus: EventBus) => new Profiler(bus)],
  ])("that is the bus's first scale reaches the later handlers, with %s", (_, prepare) => {
    const { bus, logger, deltasOf } = setUp();
    const [bag, ended] = [bus.bag(), bus.bag()];
    prepare(bus);
    bag.on(Tick, logger()).on(Tick, () => {
      bag.timeScale = 0.5;
      ended.dispose();
    });
    for (const each of [bag, ended, bus.bag()]) each.on(Tick, logger());
    expect([deltasOf(), deltasOf()]).toEqual([
      [16, 8, 16],
      [8, 8, 16],
    ]);
  });

  test("that is the bus's first scale reaches a later targeted handler", () => {
    const { bus, logger, deltasOf } = setUp();
    const entity = new Entity(bus);
    entity.subscriptions.onSelf(PhysicsTick, logger());
    bus.on(Tick, () => void (entity.subscriptions.timeScale = 0.5), { priority: 1 });
    expect(deltasOf(new PhysicsTick(entity, 1))).toEqual([500]);
  });
});
