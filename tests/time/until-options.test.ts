import { all, race, script, sleep, until } from 'knell/time';
import { describe, expect, test } from 'vitest';
import { Attack, failWith, Hit, Ping, thrownBy } from '../support/fixtures.js';
import { stage } from './stage.js';

test('with a priority, a script resumes before older handlers, and can cancel the event', () => {
  const { bus, bag, log, note } = stage();
  bus.on(Attack, note('handler'));
  script(bag, function* () {
    (yield* until(Attack, { priority: 1 })).cancel();
    yield* until(Attack, { priority: -1 });
    log.push('script');
  });
  expect(bus.emit(new Attack())).toBe(false);
  bus.on(Attack, note('newer handler'));
  bus.emit(new Attack());
  expect(log).toEqual(['handler', 'newer handler', 'script']);
});

test.each([{ priority: NaN }, { priority: '1' }, { replay: 1 }, { once: true }])(
  '%o is refused',
  (options) => expect(() => until(Ping, options as never)).toThrow(TypeError),
);

describe('with replay', () => {
  test('until gives the oldest matching retained event at once, and leaves no subscription', () => {
    const { bus, bag, log } = stage();
    for (const [target, amount] of [
      ['a', 1],
      ['b', 2],
      ['c', 3],
    ] as const)
      bus.retain(new Hit(target, amount));
    script(bag, function* () {
      for (const options of [{}, { target: 'c' }, { filter: (hit: Hit) => hit.amount > 1 }])
        log.push((yield* until(Hit, { replay: true, ...options })).amount);
    });
    expect([log, bus.listenerCount()]).toEqual([[1, 3, 2], 0]);
  });

  test('it waits as usual if nothing is retained, or the bag is paused', () => {
    const { bus, bag, log } = stage();
    function* body() {
      log.push((yield* until(Hit, { replay: true })).amount);
    }
    const paused = bus.bag();
    paused.disable();
    script(bag, body);
    bus.retain(new Hit('a', 1));
    script(paused, body);
    paused.enable();
    bus.emit(new Hit('a', 2));
    expect(log).toEqual([1, 2]);
  });

  test('it works in all and race', () => {
    const { bus, bag, log } = stage();
    const ping = new Ping();
    const replayed = until(Ping, { replay: true });
    bus.retain(ping);
    script(bag, function* () {
      log.push(yield* all([replayed, replayed]), yield* race([sleep(5), replayed, sleep(5)]));
    });
    expect([log, bus.listenerCount()]).toEqual([[[ping, ping], ping], 0]);
  });

  test('the error of a filter is thrown by the call that resumed the script', () => {
    const { bus, bag, tick } = stage();
    bus.retain(new Ping());
    const handle = script(bag, function* () {
      yield* sleep(1);
      yield* until(Ping, { replay: true, filter: failWith('oops') });
    });
    expect([thrownBy(() => tick(1)), handle.active]).toEqual(['oops', true]);
  });

  test('a filter that disposes the host ends the script', () => {
    const { bus, bag, log } = stage();
    bus.retain(new Ping());
    script(bag, function* () {
      try {
        log.push(yield* until(Ping, { replay: true, filter: () => (bag.dispose(), true) }));
      } finally {
        log.push('finally');
      }
    });
    expect([log, bus.listenerCount()]).toEqual([['finally'], 0]);
  });
});
