/** What the store's own ways must not change: marks on targets, shrinking, and a full call stack. */
import { Entity, EventBus, type SubscriptionBag } from 'knell';
import { expect, test, vi } from 'vitest';
import {
  Attack,
  CriticalHit,
  Hit,
  Ping,
  Pong,
  recorder,
  unhandledIn,
} from '../support/fixtures.js';

const wide = () => Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`f${index}`, 0]));
function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

test.each<[string, () => object]>([
  ['a small object', () => new (class {})()],
  ['one with many fields', () => Object.assign(new (class {})(), wide())],
  ['one with no prototype', () => Object.assign(Object.create(null), wide())],
  ['a sealed one', () => Object.seal({})],
  ['a function', () => () => {}],
  ['a revoked proxy', revoked],
])('%s is a target on two buses, in any order', (_, make) => {
  const [target, first, second] = [make(), new EventBus(), new EventBus()];
  const { log, note } = recorder();
  const emit = () => [first, second].forEach((bus) => bus.emit(new CriticalHit(target)));
  first.bag(target).onSelf(Hit, note('first'));
  const early = second.bag(target).onSelf(Hit, note('second'));
  emit();
  first.dropTarget(target);
  second.on(CriticalHit, note('later'), { target });
  early.dispose();
  first.bag(target).onSelf(Hit, note('again'));
  emit();
  expect(log).toEqual(['first', 'second', 'again', 'later']);
});

test.each([
  [7, 7],
  ['orc', 'orc'],
  [NaN, NaN],
  [0, -0],
  [-0, 0],
])('the id %s is `this` in its own handler when the target is %s', (owner, target) => {
  const bus = new EventBus();
  const handler = vi.fn();
  bus.bag(owner).onSelf(Hit, handler);
  bus.emit(new Hit(target));
  expect(handler.mock.contexts).toEqual([owner]);
});

test('being a target gives an object no key', () => {
  const target = { health: 1 };
  new EventBus().bag(target).onSelf(Hit, vi.fn());
  expect(Reflect.ownKeys(target)).toEqual(['health']);
});

test('what survives a burst keeps its order, its handles and its check for duplicates', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const burst = bus.bag();
  const [hero, large, asleep] = [new Entity(bus), bus.bag(), bus.bag()];
  asleep.disable();
  const notes = Array.from({ length: 20 }, (_, index) => note(index));
  const handles = notes.map((each) => {
    for (let i = 0; i < 1000; i++) burst.child().on(Ping, each);
    hero.subscriptions.onSelf(Hit, notes[0]!);
    large.on(Ping, each);
    asleep.on(Hit, each, { target: 7 });
    return bus.on(Hit, each, { target: 7 });
  });
  burst.dispose();
  for (const handle of handles.slice(2)) handle.dispose();
  large.on(Ping, notes[0]!).off(Ping, notes[19]!);
  asleep.enable();
  for (const event of [new Hit(hero), new Ping(), new Hit(7)]) bus.emit(event);
  expect(log).toEqual([0, ...notes.slice(1).keys(), 0, 1, ...notes.keys()]);
  bus.clear();
  expect([bus.listenerCount(), large.size, handles[0]!.active]).toEqual([0, 0, false]);
});

test('a subscription with a handle is still found as a duplicate when the store has shrunk', () => {
  const bus = new EventBus();
  const [burst, heard] = [bus.bag(), vi.fn()];
  for (let i = 0; i < 20_000; i++) burst.child().on(Ping, heard);
  const handle = bus.on(Ping, heard);
  burst.dispose();
  expect(bus.on(Ping, heard)).toBe(handle);
});

test('wherever the call stack runs out, the bus goes on serving the rest', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  const hero = new Entity(bus);
  hero.subscriptions.on(Ping, heard).onSelf(Hit, heard);
  const scene = bus.bag();
  const idle = () => {};
  let overflows = 0;
  function churn() {
    const bag = scene
      .child(0)
      .on(Ping, idle)
      .onSelf(Hit, idle)
      .on(Hit, idle, { target: hero })
      .once(Pong, idle);
    bag.disable();
    bag.enable();
    bag.clear();
  }
  /** Tries at each depth on the way back from the deepest, until there is room. */
  function descend(...padding: unknown[]): boolean {
    try {
      if (descend(...padding)) return true;
    } catch {}
    try {
      churn();
      return true;
    } catch {
      overflows++;
      return false;
    }
  }
  churn();
  for (let size = 0; size < 40; size++) descend(...Array<number>(size));
  scene.dispose();
  bus.emit(new Ping());
  bus.emit(new Hit(hero));
  expect(overflows).toBeGreaterThan(0);
  expect([heard.mock.calls.length, bus.listenerCount()]).toEqual([2, 2]);
});

test.each([Ping, Attack])('a burst may end inside an emit, and the rest still hear it', (Kind) => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const burst = bus.bag();
  bus.on(Kind, () => burst.dispose());
  for (let i = 0; i < 10_000; i++) burst.child().on(Kind, note('burst'));
  bus.bag().on(Kind, note('plain')).once(Kind, note('once'));
  for (let i = 0; i < 2; i++) bus.emit(new Kind());
  expect(log).toEqual(['plain', 'once', 'plain']);
});

test('an event whose target is null reaches only untargeted subscriptions', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  new Entity(bus).subscriptions.onSelf(Hit, note('aimed')).on(Hit, note('all'));
  bus.emit(new Hit(null as never));
  expect(log).toEqual(['all']);
});

test('an object that is targeted before it calls onSelf keeps both subscriptions', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const target = {};
  const first = bus.on(Hit, note('other'), { target });
  const bag = bus.bag(target).onSelf(Hit, note('self'));
  bus.emit(new Hit(target));
  first.dispose();
  bus.emit(new Hit(target));
  bag.dispose();
  bus.emit(new Hit(target));
  expect(log).toEqual(['other', 'self', 'self']);
});

test.each<[string, (bus: EventBus) => SubscriptionBag<object>]>([
  ['an entity', (bus) => new Entity(bus).subscriptions],
  ['a sprite', (bus) => bus.bag(Object.assign(new (class {})(), wide()))],
])('the own abort of %s is no error when its handler rejects after its death', async (_, make) => {
  const onError = vi.fn();
  const bus = new EventBus({ onError });
  const [hero, other] = [make(bus), make(bus)];
  other.on(Ping, vi.fn());
  hero.onSelf(Hit, async () => {
    const next = hero.next(Pong);
    other.clear();
    await next;
  });
  bus.emit(new Hit(hero.owner));
  hero.dispose();
  expect([await unhandledIn(() => {}), onError.mock.calls]).toEqual([[], []]);
});
