import { inspect } from 'node:util';
import {
  CancelableEvent,
  DataEvent,
  DispatchDepthError,
  Entity,
  EventBus,
  SubscriptionTable,
  Tick,
} from 'knell';
import { after, every, script, until } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { failWith, Hit, Ping, thrownBy } from '../support/fixtures.js';

describe.each([
  ['generator', function* () {}],
  ['async generator', async function* () {}],
  ['bound generator', function* () {}.bind(undefined)],
])('a %s function', (_, generator) => {
  const body = generator as never;
  test.each<[string, (bus: EventBus) => unknown]>([
    ['bus.on', (bus) => bus.on(Ping, body)],
    ['bus.once', (bus) => bus.once(Ping, body)],
    ['bus.onAny', (bus) => bus.onAny(body)],
    ['bag.on', (bus) => bus.bag().on(Ping, body)],
    ['bag.onSelf', (bus) => bus.bag('orc').onSelf(Hit, body)],
    ['bag.listen', (bus) => bus.bag().listen(new EventTarget(), 'ping', body)],
    ['bag.add', (bus) => bus.bag().add(body)],
    ['a table', () => new SubscriptionTable().on(Ping, body)],
    ['a filter', (bus) => bus.on(Ping, () => {}, { filter: body })],
    ['onError', () => new EventBus({ onError: body })],
    ['whileListening', (bus) => bus.bag().whileListening(body)],
    ['whileObserved', (bus) => bus.whileObserved(Ping, body)],
    ['after', (bus) => after(bus.bag(), 1, body)],
    ['every', (bus) => every(bus.bag(), 1, body)],
  ])('is refused by %s, with a pointer to script', (_, use) => {
    const bus = new EventBus();
    const error = thrownBy(() => use(bus));
    expect(error).toBeInstanceOf(TypeError);
    expect((error as Error).message).toContain('run a generator with script()');
    expect(bus.listenerCount()).toBe(0);
  });
});

describe('retaining an event that a handler cancels', () => {
  class Price extends DataEvent('Price', CancelableEvent)<{ coins: number; target?: string }> {}

  function shop() {
    const bus = new EventBus();
    bus.on(Price, (price) => price.coins < 0 && price.cancel());
    const retain = (coins: number) => bus.retain(new Price({ coins }));
    return { bus, retain, price: () => bus.retained(Price)?.coins };
  }

  test('keeps the earlier one, also for a replay', () => {
    const { bus, retain, price } = shop();
    expect([retain(5), retain(-1), price()]).toEqual([true, false, 5]);
    const replayed = vi.fn();
    bus.on(Price, ({ coins }) => replayed(coins), { replay: true });
    expect(replayed.mock.calls).toEqual([[5]]);
  });

  test('keeps nothing if there was no earlier one', () => {
    const { retain, price } = shop();
    expect([retain(-1), price()]).toEqual([false, undefined]);
  });

  test("keeps the order among several targets' events", () => {
    const { bus, price } = shop();
    for (const [target, coins] of [
      ['axe', 1],
      ['bow', 2],
      ['axe', -1],
    ] as const)
      bus.retain(new Price({ target, coins }));
    expect([price(), bus.retained(Price, 'axe')?.coins]).toEqual([2, 1]);
  });

  test('keeps the earlier one although another handler throws', () => {
    const { bus, retain, price } = shop();
    retain(5);
    bus.on(Price, failWith('oops'), { priority: 1 });
    expect([thrownBy(() => retain(-1)), price()]).toEqual(['oops', 5]);
  });

  test.each([
    ['retains a valid one', ({ retain }: ReturnType<typeof shop>) => retain(7), 7],
    ['retains another that is canceled', ({ retain }: ReturnType<typeof shop>) => retain(-2), 5],
    ['releases the class', ({ bus }: ReturnType<typeof shop>) => bus.release(Price), undefined],
  ])('respects a handler that %s meanwhile', (_, act, expected) => {
    const made = shop();
    made.retain(5);
    made.bus.once(Price, () => act(made), { priority: 1 });
    made.retain(-1);
    expect(made.price()).toBe(expected);
  });
});

describe('emits that fill the call stack before they reach maxDepth', () => {
  const ways: [string, (bus: EventBus, again: () => unknown) => unknown][] = [
    ['a handler', (bus, again) => bus.on(Ping, again)],
    ['a filter', (bus, again) => bus.on(Ping, () => {}, { filter: again })],
    ['a handler with a filter', (bus, again) => bus.on(Ping, again, { filter: () => true })],
    [
      'a script',
      function wait(bus, again) {
        script(bus.bag(), function* () {
          yield* until(Ping);
          wait(bus, again);
          again();
        });
      },
    ],
  ];

  test.each(ways)('through %s give onError one DispatchDepthError', (_, subscribe) => {
    const errors: Error[] = [];
    const bus = new EventBus({
      maxDepth: 1_000_000,
      onError: (error) => errors.push(error as Error),
    });
    subscribe(bus, () => bus.emit(new Ping()));
    bus.emit(new Ping());
    expect(errors.map((error) => [error.name, (error.cause as Error).name])).toEqual([
      ['DispatchDepthError', 'RangeError'],
    ]);
  });

  test.each(ways)('through %s throw one DispatchDepthError', (_, subscribe) => {
    const bus = new EventBus({ maxDepth: 1_000_000 });
    subscribe(bus, () => bus.emit(new Ping()));
    expect(thrownBy(() => bus.emit(new Ping()))).toBeInstanceOf(DispatchDepthError);
  });

  test('through onError give one DispatchDepthError too', () => {
    const names = new Set<string>();
    const bus: EventBus = new EventBus({
      maxDepth: 1_000_000,
      onError: (error) =>
        error === 'oops' ? bus.emit(new Ping()) : names.add((error as Error).name),
    });
    bus.on(Ping, failWith('oops'));
    bus.emit(new Ping());
    expect([...names]).toEqual(['DispatchDepthError']);
  });
});

describe("Node's console.log", () => {
  const shown = (value: unknown) => inspect(value, { breakLength: Infinity, depth: null });

  test("shows a bag's owner, size and state", () => {
    const bag = new EventBus().bag({ name: 'orc' }).on(Tick, () => {});
    expect(shown(bag)).toBe(
      "SubscriptionBag { owner: { name: 'orc' }, size: 1, state: 'listening' }",
    );
    bag.disable();
    expect(shown(bag)).toContain("size: 1, state: 'paused'");
    bag.dispose();
    expect(shown(bag)).toContain("size: 0, state: 'disposed'");
  });

  test('shows an entity, although it and its bag refer to each other', () => {
    expect(shown(new Entity(new EventBus()))).toContain(
      'subscriptions: SubscriptionBag { owner: [Circular *1], size: 0',
    );
  });

  test('shows whether a subscription or a timer is active', () => {
    const bus = new EventBus();
    for (const handle of [bus.on(Ping, () => {}), after(bus.bag(), 1, () => {})]) {
      expect(shown(handle)).toBe('Subscription { active: true }');
    }
  });
});
