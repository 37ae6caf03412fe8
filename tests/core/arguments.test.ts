import { DataEvent, Entity, EventBus, eventName, GameEvent, SubscriptionTable, Tick } from 'knell';
import { after, every } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { Hit, Ping, thrownBy } from '../support/fixtures.js';

/** What a caller without a compiler could pass. */
const bad = (value?: unknown) => value as never;
const handler = () => {};
const OPTIONS = 'an option (target, priority, once, filter, signal, replay)';
const COUNT = 'a whole number above 0';

const mistakes: [mistake: (bus: EventBus) => unknown, expected: string, got: string][] = [
  [(bus) => bus.on(bad('ping'), handler), 'an event class', '"ping"'],
  [(bus) => bus.on(bad(new Ping()), handler), 'an event class', 'an instance of Ping'],
  [(bus) => bus.on(bad(Object), handler), 'an event class', 'the function Object'],
  [
    (bus) =>
      bus.on(
        bad(() => {}),
        handler,
      ),
    'an event class',
    'the function (anonymous)',
  ],
  [(bus) => bus.on(Ping, bad()), 'a handler function', 'undefined'],
  [(bus) => bus.once(Ping, bad(null)), 'a handler function', 'null'],
  [(bus) => bus.onAny(bad(Symbol('s'))), 'a handler function', 'Symbol(s)'],
  [(bus) => bus.on(Hit, handler, bad(5)), 'an options object', '5'],
  [(bus) => bus.on(Hit, handler, bad(null)), 'an options object', 'null'],
  [(bus) => bus.on(Hit, handler, bad({ priorty: 1 })), OPTIONS, '"priorty"'],
  [(bus) => bus.on(Hit, handler, bad({ valueOf: 1 })), OPTIONS, '"valueOf"'],
  [(bus) => bus.on(Hit, handler, { priority: NaN }), 'priority to be a finite number', 'NaN'],
  [(bus) => bus.onAny(handler, { priority: 1 / 0 }), 'priority to be a finite number', 'Infinity'],
  [
    (bus) => bus.on(Hit, handler, { target: bad() }),
    'target to be an object or an id',
    'undefined',
  ],
  [(bus) => bus.on(Hit, handler, { target: bad(null) }), 'target to be an object or an id', 'null'],
  [(bus) => bus.on(Hit, handler, { once: bad(1) }), 'once to be true or false', '1'],
  [(bus) => bus.on(Hit, handler, { filter: bad({}) }), 'filter to be a function', 'a plain object'],
  [(bus) => bus.on(Hit, handler, { signal: bad(null) }), 'signal to be an AbortSignal', 'null'],
  [
    (bus) => bus.on(Hit, handler, { signal: bad(new AbortController()) }),
    'signal to be an AbortSignal',
    'an instance of AbortController',
  ],
  [
    (bus) => bus.on(Hit, handler, { signal: bad(new EventTarget()) }),
    'signal to be an AbortSignal',
    'an instance of EventTarget',
  ],
  [
    (bus) => bus.on(Ping, handler, bad(new Entity(bus))),
    'options (to set "this", use bus.bag(owner))',
    'an instance of Entity',
  ],
  [(bus) => bus.onAny(handler, bad({ target: 1 })), 'an option (priority, signal)', '"target"'],
  [
    (bus) => bus.next(Ping, bad({ once: true })),
    'an option (target, filter, signal, replay)',
    '"once"',
  ],
  [
    (bus) => bus.stream(Ping, bad({ replay: true })),
    'an option (target, filter, signal, limit)',
    '"replay"',
  ],
  [(bus) => bus.off(Ping, bad()), 'a handler function', 'undefined'],
  [(bus) => bus.off(bad(), handler), 'an event class', 'undefined'],
  [(bus) => bus.emit(bad(Ping)), 'an event made with "new"', 'the function Ping'],
  [(bus) => bus.emit({}), 'an event made with "new"', 'a plain object'],
  [(bus) => bus.emit(Object.create(null)), 'an event made with "new"', 'a plain object'],
  [(bus) => bus.emit(bad('ping')), 'an event made with "new"', '"ping"'],
  [(bus) => bus.emit(bad(null)), 'an event made with "new"', 'null'],
  [(bus) => bus.enqueue(bad()), 'an event made with "new"', 'undefined'],
  [(bus) => bus.retain({}), 'an event made with "new"', 'a plain object'],
  [(bus) => bus.release(bad()), 'an event class', 'undefined'],
  [(bus) => bus.dropTarget(bad()), 'a target', 'undefined'],
  [(bus) => bus.listenerCount(bad('ping')), 'an event class', '"ping"'],
  [(bus) => bus.hasListeners(bad()), 'an event class', 'undefined'],
  [(bus) => bus.next(bad()), 'an event class', 'undefined'],
  [(bus) => bus.next(Ping, { replay: bad(1) }), 'replay to be true or false', '1'],
  [(bus) => bus.stream(Ping, { limit: 0 }), `limit to be ${COUNT}`, '0'],
  [(bus) => bus.whileObserved(Ping, bad()), 'a start function', 'undefined'],
  [(bus) => bus.bag(7, { weak: true }), 'an object to own a weak bag', '7'],
  [(bus) => bus.bag({}, bad({ week: true })), 'an option (weak, lifetime)', '"week"'],
  [(bus) => bus.bag(bad()).onSelf(Hit, handler), 'a bag with an owner for onSelf', 'undefined'],
  [
    (bus) => bus.bag('hero').onSelf(Hit, handler, bad({ target: 'orc' })),
    'an option (priority, once, filter, signal, replay)',
    '"target"',
  ],
  [(bus) => bus.bag().attach(bad([])), 'a SubscriptionTable', 'an instance of Array'],
  [(bus) => bus.bag().detach(bad()), 'a SubscriptionTable', 'undefined'],
  [
    (bus) => bus.bag().add(bad()),
    'a function, or an object with dispose or unsubscribe',
    'undefined',
  ],
  [() => new SubscriptionTable().on(bad('ping'), handler), 'an event class', '"ping"'],
  [() => new SubscriptionTable().on(Ping, bad()), 'a handler function', 'undefined'],
  [
    () => new SubscriptionTable<string>().onSelf(Hit, handler, bad({ target: 'orc' })),
    'an option (priority, once, filter, signal, replay)',
    '"target"',
  ],
  [() => new Entity(bad()), 'an EventBus, a parent Entity or a bag', 'undefined'],
  [
    (bus) => bus.bag(undefined, { lifetime: true }),
    'an object or an id to own a lifetime',
    'undefined',
  ],
  [
    (bus) => bus.bag().child(null, { lifetime: true }),
    'an object or an id to own a lifetime',
    'null',
  ],
  [
    (bus) => bus.bag().child({}, bad({ weak: true })),
    'an option (lifetime, independent)',
    '"weak"',
  ],
  [
    (bus) => bus.bag().moveTo(bad(new Entity(bus))),
    'an EventBus or a bag',
    'an instance of Entity',
  ],
  [(bus) => bus.bag().whileListening(bad()), 'a start function', 'undefined'],
  [(bus) => bus.retained(bad()), 'an event class', 'undefined'],
  [
    (bus) => bus.bag().attach(bad(new SubscriptionTable<number>().onSelf(Hit, handler))),
    'a bag with an owner for onSelf',
    'undefined',
  ],
  [() => DataEvent(''), 'a name for the event', '""'],
  [() => DataEvent('Orphan', bad()), 'an event class', 'undefined'],
  [
    () => DataEvent('Late', bad(Tick)),
    'a base that is a data event or takes no arguments',
    'the function Tick',
  ],
  [() => GameEvent(''), 'a name for the event', '""'],
  [() => GameEvent(bad(7)), 'a name for the event', '7'],
  [() => GameEvent('Orphan', bad()), 'an event class', 'undefined'],
  [() => eventName(bad(new Ping())), 'an event class', 'an instance of Ping'],
  [() => new EventBus({ onError: bad(true) }), 'onError to be a function', 'true'],
  [() => new EventBus({ maxDepth: 0 }), `maxDepth to be ${COUNT}`, '0'],
  [() => new EventBus({ maxDepth: Infinity }), `maxDepth to be ${COUNT}`, 'Infinity'],
  [() => new EventBus({ maxQueued: 1.5 }), `maxQueued to be ${COUNT}`, '1.5'],
];

test.each(mistakes)('rule 12, mistake %#: a clear TypeError, and no change', (act, wanted, got) => {
  const bus = new EventBus();
  bus.on(Ping, handler);
  expect(thrownBy(() => act(bus))).toEqual(
    new TypeError(`Knell expected ${wanted}, but got ${got}.`),
  );
  expect([bus.listenerCount(), bus.queued]).toEqual([1, 0]);
});

test('an undefined option counts as left out, and a limit may be Infinity', () => {
  const bus = new EventBus({ onError: undefined, maxQueued: Infinity });
  bus.on(Ping, handler, { priority: undefined, signal: undefined, once: false });
  expect(bus.listenerCount(Ping)).toBe(1);
});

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

test('options in the place of the owner are refused', () => {
  const bus = new EventBus();
  expect(() => bus.bag().child({ independent: true })).toThrow('an owner before the options');
  expect(() => bus.bag({ weak: true, lifetime: true })).toThrow('an owner before the options');
});

test.each([{}, { lifetime: 3000 }, { weak: true, health: 1 }])('%o is still an owner', (owner) => {
  expect(new EventBus().bag(owner).child().owner).toBe(owner);
});

test.each<['bus' | 'bag', string, (bus: EventBus) => unknown[]]>([
  ['bus', 'off', () => [Ping, () => {}, { target: 1 }]],
  ['bus', 'release', () => [Ping, 1]],
  ['bus', 'listenerCount', () => [Ping, 1]],
  ['bus', 'dropTarget', () => [1, 2, 3]],
  ['bus', 'whileObserved', () => [Ping, () => {}, () => {}]],
  ['bus', 'clear', () => [Ping]],
  ['bus', 'discard', () => [Ping]],
  ['bag', 'off', () => [Ping, () => {}, { target: 1 }]],
  ['bag', 'add', () => [() => {}, () => {}]],
  ['bag', 'attach', () => [new SubscriptionTable(), new SubscriptionTable()]],
  ['bag', 'detach', () => [new SubscriptionTable(), new SubscriptionTable()]],
  ['bag', 'moveTo', (bus) => [bus, { independent: true }]],
  ['bag', 'whileListening', () => [() => {}, () => {}]],
  ['bag', 'clear', () => [Ping]],
])('%s.%s refuses an argument that it would ignore', (which, method, argumentsFor) => {
  const bus = new EventBus();
  const bag = bus.bag().on(Ping, () => {});
  const subject = { bus, bag }[which];
  const call = () => Reflect.get(subject, method).apply(subject, argumentsFor(bus));
  expect(call).toThrow(/expected no (further )?argument/);
  expect(bag.size).toBe(1);
});

test('a method with one parameter still works as a callback of forEach', () => {
  const bag = new EventBus().bag();
  let cleanups = 0;
  [() => cleanups++, () => cleanups++].forEach(bag.add, bag);
  bag.dispose();
  expect(cleanups).toBe(2);
});
