import { CancelableEvent, DataEvent, Entity, EventBus } from 'knell';
import { all, script, until } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { CriticalHit, failWith, Hit, Ping, recorder, thrownBy } from '../support/fixtures.js';

class Died extends DataEvent('Died')<{ target: Entity }> {}
class Strike extends DataEvent('Strike', CancelableEvent)<{ target: string }> {}

function guardOn(bus: EventBus) {
  const guard = new Entity(bus);
  guard.subscriptions.onSelf(Died, () => guard.destroy());
  return guard;
}

test('a script that waits for guards who destroy themselves as they die goes on', () => {
  const bus = new EventBus();
  const guards = [guardOn(bus), guardOn(bus)];
  const { log } = recorder();
  script(bus.bag(), function* () {
    const deaths = yield* all(guards.map((target) => until(Died, { target })));
    log.push(deaths.map(({ target }) => guards.indexOf(target)));
  });
  for (const target of guards) bus.emit(new Died({ target }));
  expect([log, bus.listenerCount()]).toEqual([[[0, 1]], 0]);
});

test('next and stream get the event too, and an ordinary subscription does not', async () => {
  const bus = new EventBus();
  const target = guardOn(bus);
  const { log, note } = recorder();
  bus.on(Died, note('on'), { target });
  bus.once(Died, note('once'), { target });
  const [next, stream] = [bus.next(Died, { target }), bus.stream(Died, { target })];
  const died = new Died({ target });
  bus.emit(died);
  const streamed = [];
  for await (const event of stream) streamed.push(event);
  expect([await next, streamed, log, bus.listenerCount()]).toEqual([died, [died], [], 0]);
});

/** A script that logs the amount of the hit that it waited for, or that the wait was aborted. */
function waitForHit(bus: EventBus, log: unknown[], options: object = {}, bag = bus.bag()) {
  script(bag, function* () {
    try {
      log.push((yield* until(Hit, { target: 'orc', ...options })).amount);
    } catch (error) {
      log.push((error as Error).name);
    }
  });
  return bag;
}

describe('a wait whose target is dropped during an emit', () => {
  function setUp(inHandler: (bus: EventBus) => void = () => {}) {
    const bus = new EventBus();
    const { log } = recorder();
    const drop = () => {
      bus.dropTarget('orc');
      log.push('dropped');
      inHandler(bus);
    };
    bus.once(Hit, drop, { priority: 1 });
    return { bus, log };
  }

  test('gets an event of a subclass, also from the queue', () => {
    const { bus, log } = setUp();
    waitForHit(bus, log);
    bus.enqueue(new CriticalHit('orc', 7));
    bus.flush();
    expect(log).toEqual(['dropped', 7]);
  });

  test('gets that event, and not one that was emitted after the drop', () => {
    const { bus, log } = setUp((bus) => {
      bus.emit(new Hit('orc', 2));
      bus.dropTarget('orc');
    });
    waitForHit(bus, log);
    bus.emit(new Hit('orc', 1));
    expect([log, bus.listenerCount()]).toEqual([['dropped', 1], 0]);
  });

  test('gets the event if the drop happens in an emit nested inside it', () => {
    const bus = new EventBus();
    const { log } = recorder();
    bus.on(Ping, () => bus.dropTarget('orc'));
    bus.on(Hit, () => void bus.emit(new Ping()), { priority: 1 });
    waitForHit(bus, log);
    bus.emit(new Hit('orc', 3));
    expect(log).toEqual([3]);
  });

  test('is aborted when the emit ends, if its filter refuses the event', () => {
    const { bus, log } = setUp();
    waitForHit(bus, log, { filter: () => false });
    bus.emit(new Hit('orc'));
    expect([log, bus.listenerCount()]).toEqual([['dropped', 'AbortError'], 0]);
  });

  test('is aborted at once if the event has another target', () => {
    const { bus, log } = setUp();
    waitForHit(bus, log);
    bus.emit(new Hit('elf'));
    expect(log).toEqual(['AbortError', 'dropped']);
  });

  test('is aborted at once if the event is of another class', () => {
    const bus = new EventBus();
    const { log } = recorder();
    bus.on(Strike, () => [bus.dropTarget('orc'), log.push('dropped')], { target: 'orc' });
    waitForHit(bus, log);
    bus.emit(new Strike({ target: 'orc' }));
    expect(log).toEqual(['AbortError', 'dropped']);
  });

  test('is aborted at once if it began during the emit', () => {
    const { bus, log } = setUp();
    bus.once(Hit, () => waitForHit(bus, log), { priority: 2, target: 'orc' });
    waitForHit(bus, log, { target: 'elf' });
    bus.emit(new Hit('orc'));
    expect(log).toEqual(['AbortError', 'dropped']);
  });

  test('misses the event while it is paused, and is aborted when it resumes', () => {
    const { bus, log } = setUp(() => bag.disable());
    const bag = waitForHit(bus, log);
    bus.emit(new Hit('orc'));
    expect(log).toEqual(['dropped']);
    bag.enable();
    expect(log).toEqual(['dropped', 'AbortError']);
  });

  test('is aborted if the event is canceled before it is reached', async () => {
    const bus = new EventBus();
    bus.on(Strike, (strike) => [bus.dropTarget('orc'), strike.cancel()], { priority: 1 });
    const next = bus.next(Strike, { target: 'orc' });
    bus.emit(new Strike({ target: 'orc' }));
    await expect(next).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('has an error of its finally block thrown by that emit', () => {
    const { bus } = setUp();
    script(bus.bag(), function* () {
      try {
        yield* until(Hit, { target: 'orc', filter: () => false });
      } finally {
        failWith('oops')();
      }
    });
    expect(thrownBy(() => bus.emit(new Hit('orc')))).toBe('oops');
  });

  test('gets the event when a pool begins the next lifetime as the old one ends', () => {
    const bus = new EventBus();
    const { log } = recorder();
    const lifetime = bus.bag('orc', { lifetime: true });
    lifetime.onSelf(Hit, () => lifetime.dispose()).add(() => bus.bag('orc', { lifetime: true }));
    waitForHit(bus, log);
    bus.emit(new Hit('orc', 4));
    expect([log, bus.listenerCount()]).toEqual([[4], 0]);
  });
});
