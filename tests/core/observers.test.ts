import { EventBus, SubscriptionTable } from 'knell';
import { expect, test, vi } from 'vitest';
import {
  allThrownBy,
  failWith,
  Hit,
  Ping,
  recorder,
  thrownBy,
  unhandledIn,
} from '../support/fixtures.js';

function observed() {
  const bus = new EventBus();
  const { log, note } = recorder();
  const start = () => (log.push('start'), note('stop'));
  return { bus, log, start, observer: bus.whileObserved(Hit, start) };
}

test('it starts with the first subscription and stops with the last', () => {
  const { bus, log } = observed();
  bus.on(Ping, vi.fn());
  expect(log).toEqual([]);
  const [first, second] = [bus.on(Hit, vi.fn()), bus.on(Hit, vi.fn())];
  first.dispose();
  expect(log).toEqual(['start']);
  second.dispose();
  expect(log).toEqual(['start', 'stop']);
});

test('it starts at once if there is a subscription, and stops when it is disposed', () => {
  const { bus, log, start } = observed();
  bus.on(Ping, vi.fn());
  const observer = bus.whileObserved(Ping, start);
  expect([log, observer.active]).toEqual([['start'], true]);
  observer[Symbol.dispose]();
  expect(log).toEqual(['start', 'stop']);
  observer.dispose();
  bus.on(Ping, vi.fn());
  expect([log, observer.active]).toEqual([['start', 'stop'], false]);
});

const handler = () => {};
const table = new SubscriptionTable<number>().onSelf(Hit, handler, { once: true });
const attached = (bus: EventBus) => bus.bag(1).attach(table);
type Bag = ReturnType<typeof attached>;

test.each<[string, (bag: Bag, bus: EventBus) => unknown]>([
  ['off', (bag) => bag.off(Hit, handler)],
  ['detach', (bag) => bag.detach(table)],
  ['disable', (bag) => bag.disable()],
  ['clear', (bag) => bag.clear()],
  ['dispose', (bag) => bag.dispose()],
  ['dropTarget', (_, bus) => bus.dropTarget(1)],
  ['once', (_, bus) => bus.emit(new Hit(1))],
  ['bus.clear', (_, bus) => bus.clear()],
])('it stops on %s', (_, act) => {
  const { bus, log } = observed();
  act(attached(bus), bus);
  expect(log).toEqual(['start', 'stop']);
});

test('bus.clear ends it, even if another stop throws', () => {
  const { bus, observer } = observed();
  bus.on(Ping, vi.fn());
  bus.whileObserved(Ping, () => failWith('a'));
  bus.whileObserved(Ping, () => failWith('b'));
  expect(allThrownBy(() => bus.clear())).toEqual(['a', 'b']);
  expect(observer.active).toBe(false);
});

test('start may emit to the subscription that woke it, even one that this ends', () => {
  const bus = new EventBus();
  const { log, note } = recorder();
  bus.whileObserved(Ping, () => (bus.emit(new Ping()), log.push('started'), note('stop')));
  bus.once(Ping, note('heard'));
  expect(log).toEqual(['heard', 'started', 'stop']);
});

test('an event that start retains is heard once under replay', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.whileObserved(Ping, () => void bus.retain(new Ping()));
  bus.on(Ping, heard, { replay: true }).dispose();
  expect(heard).toHaveBeenCalledOnce();
});

test('an error in start is thrown by the subscribing call, after the other observers', () => {
  const { bus, log, start } = observed();
  bus.whileObserved(Ping, failWith('oops'));
  bus.whileObserved(Ping, start);
  expect(thrownBy(() => bus.on(Ping, handler))).toBe('oops');
  expect(bus.off(Ping, handler)).toBe(true);
  expect(log).toEqual(['start', 'stop']);
});

test('under once it stops after the handler, so it cannot destroy the owner first', () => {
  const { bus, log } = observed();
  bus.once(Hit, () => log.push('heard'));
  bus.emit(new Hit(0));
  expect(log).toEqual(['start', 'heard', 'stop']);
});

test('a call that throws leaves no observer and no wait that its caller cannot end', async () => {
  const bus = new EventBus();
  const bag = bus.bag();
  const early = bus.on(Ping, handler);
  expect(thrownBy(() => bus.whileObserved(Ping, failWith('at once')))).toBe('at once');
  early.dispose();
  bus.whileObserved(Ping, failWith('later'));
  const act = () => {
    expect([() => bag.next(Ping), () => bag.stream(Ping)].map(thrownBy)).toEqual([
      'later',
      'later',
    ]);
    expect(bag.size).toBe(0);
    bag.dispose();
  };
  expect(await unhandledIn(act)).toEqual([]);
});

test('a wait that start has answered may still throw', () => {
  const bus = new EventBus();
  bus.whileObserved(Ping, () => {
    bus.emit(new Ping());
    throw 'oops';
  });
  expect([thrownBy(() => bus.next(Ping)), bus.listenerCount()]).toEqual(['oops', 0]);
});
