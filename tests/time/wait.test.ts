import { EventEmitter } from 'node:events';
import { Entity, EventBus, Tick } from 'knell';
import { advanceAsync } from 'knell/testing';
import { pause, sleep, wait } from 'knell/time';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, Hit, type LoudPing, nextTask, Ping, thrownBy } from '../support/fixtures.js';
import { stage } from './stage.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** Returns an object that shows how a promise has settled so far. */
function watch(promise: Promise<unknown>) {
  const seen: { state: string; value?: unknown } = { state: 'pending' };
  promise.then(
    (value) => Object.assign(seen, { state: 'resolved', value }),
    (value) => Object.assign(seen, { state: 'rejected', value }),
  );
  return seen;
}

const fakeTween = () => {
  const tween = { done: false, stop: vi.fn(), isDone: () => tween.done };
  return tween;
};

describe('each form', () => {
  test("a time counts in the host's time", async () => {
    const { bus, bag } = stage();
    bag.timeScale = 0.5;
    const seen = watch(wait(bag, 100));
    await advanceAsync(bus, 199);
    expect(seen.state).toBe('pending');
    await advanceAsync(bus, 1);
    expect(seen).toEqual({ state: 'resolved', value: undefined });
    expect(bus.listenerCount()).toBe(0);
  });

  test('a chain of times counts each from the end of a tick', async () => {
    const { bus, bag } = stage();
    const seen = watch(wait(bag, 15).then(() => wait(bag, 15)));
    await advanceAsync(bus, 30, { stepMs: 10 });
    expect(seen.state).toBe('pending');
    await advanceAsync(bus, 10);
    expect(seen.state).toBe('resolved');
  });

  test('an event class gives the first event that matches the options', async () => {
    const { bus, bag } = stage();
    const promise = wait(bag, Hit, { target: 'a', filter: ({ amount }) => amount > 1 });
    const hits = [new Hit('b', 2), new Hit('a', 1), new Hit('a', 2), new Hit('a', 3)];
    for (const hit of hits) bus.emit(hit);
    expect(await promise).toBe(hits[2]);
  });

  test('a class with no base, and a subclass in the old syntax, are event classes', async () => {
    const { bus, bag } = stage();
    class Plain {}
    function Old() {}
    Object.setPrototypeOf(Old.prototype, Ping.prototype);
    const promises = [wait(bag, Plain), wait(bag, Old as unknown as typeof LoudPing)];
    const events = [new Plain(), Object.create(Old.prototype)];
    for (const event of events) bus.emit(event);
    expect(await Promise.all(promises)).toEqual(events);
  });

  test('an event whose target is destroyed first rejects', async () => {
    const { bus, bag } = stage();
    const boss = new Entity(bus);
    const promise = wait(bag, Hit, { target: boss });
    boss.destroy();
    await expect(promise).rejects.toThrow('its target was destroyed');
  });

  test('a tween gives true when it completes, and is not stopped', async () => {
    const { bag, tick } = stage();
    const tween = fakeTween();
    const promise = wait(bag, tween);
    tween.done = true;
    tick(1);
    expect(await promise).toBe(true);
    expect(tween.stop).not.toHaveBeenCalled();
  });

  test('a promise gives its value or its error', async () => {
    const { bag } = stage();
    expect(await wait(bag, Promise.resolve(7))).toBe(7);
    await expect(wait(bag, Promise.reject('lost'))).rejects.toBe('lost');
  });

  test("an emitter gives its event's first argument, and then has no listener", async () => {
    const { bag } = stage();
    const source = new EventEmitter();
    const promise = wait<number>(bag, source, 'score', { filter: (points) => points > 1 });
    for (const points of [1, 2, 3]) source.emit('score', points, 'more');
    expect(await promise).toBe(2);
    expect(source.listenerCount('score')).toBe(0);
  });

  test("an error of an emitter's filter rejects", async () => {
    const { bag } = stage();
    const source = new EventEmitter();
    const promise = wait(bag, source, 'score', { filter: failWith('filter') });
    source.emit('score');
    await expect(promise).rejects.toBe('filter');
  });

  test('a condition is tried at once', async () => {
    const { bus, bag } = stage();
    await expect(wait(bag, () => true)).resolves.toBeUndefined();
    expect(bus.listenerCount()).toBe(0);
  });

  test("a condition is tried on each tick, after the tick's handlers", async () => {
    const { bus, bag, tick } = stage();
    let ticks = 0;
    const seen = watch(
      wait(bag, function () {
        return ticks === 2;
      }),
    );
    bus.on(Tick, () => ticks++, { priority: -5 });
    tick(1, 1);
    await nextTask();
    expect(seen.state).toBe('resolved');
  });

  test('a condition that throws, or returns a promise, rejects', async () => {
    const { bag } = stage();
    await expect(wait(bag, failWith('condition'))).rejects.toBe('condition');
    await expect(wait(bag, async () => false)).rejects.toThrow('returns no promise');
  });

  test('a condition that ends its host rejects, and leaves nothing behind', async () => {
    const { bus, bag } = stage();
    await expect(wait(bag, () => bag.dispose())).rejects.toThrow('destroyed or disposed');
    expect(bus.listenerCount()).toBe(0);
  });
});

describe('the host', () => {
  class Knight extends Entity {}

  test('that is destroyed rejects the wait, with its name and the remedy', async () => {
    const knight = new Knight(new EventBus());
    const promise = wait(knight, 100);
    knight.destroy();
    await expect(promise).rejects.toMatchObject({ name: 'AbortError' });
    await expect(promise).rejects.toThrow(/of Knight, because it was destroyed.*script\(host/);
  });

  test.each([
    [undefined, 'a bag'],
    [7, '7'],
    [Object.create(null), 'an object'],
  ])('with the owner %o is called %s', async (owner, name) => {
    const bag = new EventBus().bag(owner);
    const promise = wait(bag, 100);
    bag.clear();
    await expect(promise).rejects.toThrow(`of ${name}, because its bag was cleared`);
  });

  test('that has already ended rejects the wait, and stops its tween', async () => {
    const { bag } = stage();
    const tween = fakeTween();
    bag.dispose();
    await expect(wait(bag, 1)).rejects.toMatchObject({ name: 'AbortError' });
    await expect(wait(bag, tween)).rejects.toMatchObject({ name: 'AbortError' });
    expect(tween.stop).toHaveBeenCalledOnce();
  });

  test('that ends stops the tween and removes the listener', async () => {
    const { bag } = stage();
    const [tween, source] = [fakeTween(), new EventEmitter()];
    const results = Promise.allSettled([wait(bag, tween), wait(bag, source, 'end')]);
    bag.dispose();
    expect((await results).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    expect(tween.stop).toHaveBeenCalledOnce();
    expect(source.listenerCount('end')).toBe(0);
  });

  test('that is destroyed by an earlier wait of the same tick does not resume', async () => {
    const { bag, tick } = stage();
    const other = bag.child();
    void wait(bag, 10).then(() => other.dispose());
    const second = wait(other, 10);
    tick(10);
    await expect(second).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('that is paused after the outcome resumes only after the pause', async () => {
    const { bag, tick } = stage();
    const seen = watch(wait(bag, 10));
    tick(10);
    const handle = pause(bag);
    await nextTask();
    expect(seen.state).toBe('pending');
    handle.dispose();
    await nextTask();
    expect(seen.state).toBe('resolved');
  });

  test('that is paused after an event resumes only after the pause', async () => {
    const { bus, bag } = stage();
    const seen = watch(wait(bag, Ping));
    bus.emit(new Ping());
    bag.disable();
    await nextTask();
    expect(seen.state).toBe('pending');
    bag.enable();
    await nextTask();
    expect(seen.state).toBe('resolved');
  });

  test('that is paused keeps the outcome of a promise until it resumes', async () => {
    const { bag } = stage();
    const seen = watch(wait(bag, Promise.resolve('loaded')));
    bag.disable();
    await nextTask();
    expect(seen.state).toBe('pending');
    bag.enable();
    await nextTask();
    expect(seen.value).toBe('loaded');
  });

  test('that is already paused causes one warning for each bus', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const knights = [new Knight(new EventBus()), new Knight(new EventBus())];
    for (const knight of [...knights, ...knights]) {
      knight.disable();
      void wait(knight, 1);
    }
    expect(warn).toHaveBeenCalledTimes(2);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('on Knight, which is paused'));
  });

  test('of an async handler ends it with no error', async () => {
    const onError = vi.fn();
    const { bus, bag } = stage({ onError });
    bag.on(Ping, () => wait(bag, 100));
    bus.emit(new Ping());
    bag.dispose();
    await nextTask();
    expect(onError).not.toHaveBeenCalled();
  });

  test('that has ended stops a loop that keeps catching the abort', async () => {
    const reportError = vi.fn();
    vi.stubGlobal('reportError', reportError);
    const { bag } = stage();
    bag.dispose();
    void (async () => {
      for (;;) await wait(bag, 1).catch(() => {});
    })();
    await nextTask();
    expect(reportError.mock.calls[0]![0].message).toContain('must not catch the AbortError');
  });
});

test.each<[string, unknown[]]>([
  ['something to wait for', []],
  ['something to wait for', ['300']],
  ['no wait of a generator', [sleep(1)]],
  ['a finite number of 0 or more', [-1]],
  ['no further argument', [1, () => {}]],
  ['no further argument', [Ping, {}, 1]],
  ['no further argument', [Promise.resolve(), {}]],
  ['no further argument', [() => true, 100]],
  ['no further argument', [new EventEmitter(), 'a', {}, 1]],
  ['an option (target, filter, priority, replay)', [Ping, { once: true }]],
  ['an option (filter)', [new EventEmitter(), 'a', { once: true }]],
  ['an event name', [new EventEmitter(), undefined]],
  ['an emitter and an event name', [new EventEmitter()]],
  ['an emitter and an event name', [new Ping()]],
  ['an emitter with on and off', [{}, 'a']],
  ['a plain or async function', [function* () {}]],
])('a wrong argument is thrown at once: %s', (message, args) => {
  const { bus, bag } = stage();
  const error = thrownBy(() => (wait as Function)(bag, ...args));
  expect(error).toBeInstanceOf(TypeError);
  expect(String(error)).toContain(message);
  expect(bus.listenerCount()).toBe(0);
});

test('a forgotten host is thrown at once', () => {
  expect(() => (wait as Function)(300)).toThrow('a bag or an Entity, but got 300');
});

test('a source that refuses the listener is thrown at once, and leaves no wait', async () => {
  const { bag } = stage();
  expect(thrownBy(() => wait(bag, { on: failWith('refused'), off() {} }, 'a'))).toBe('refused');
  // A wait that was left would now cause an unhandled rejection, which fails the run.
  bag.dispose();
  await nextTask();
});
