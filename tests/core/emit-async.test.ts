import { DispatchDepthError, EventBus, type EventBusOptions, Tick } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import {
  Attack,
  failWith,
  Hit,
  LoudPing,
  nextTask,
  Ping,
  Pong,
  recorder,
  unhandledIn,
} from '../support/fixtures.js';

function setUp(options?: EventBusOptions) {
  const bus = new EventBus(options);
  return { bus, bag: bus.bag(), ...recorder() };
}

/** A handler whose promise the test settles. */
function slowHandler() {
  let resolve!: (value?: unknown) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise((...settlers) => ([resolve, reject] = settlers));
  return { handler: () => promise, resolve, reject };
}

const neverSettles = () => new Promise(() => {});

/** What a promise has given by the next task. */
const stateOf = (promise: Promise<unknown>) =>
  Promise.race([promise.catch((error) => ({ error })), nextTask().then(() => 'pending')]);

test('emitAsync delivers at once, in the same order as emit, with the handlers side by side', async () => {
  const { bus, bag, log } = setUp();
  const handler = (name: string) => async () => {
    log.push(name);
    await nextTask();
    log.push(`${name} done`);
  };
  bus.onAny(handler('any'));
  bag.on(Ping, handler('base')).on(LoudPing, handler('own'));
  bus.on(Ping, handler('first'), { priority: 1 });
  const result = bus.emitAsync(new LoudPing());
  expect(log.splice(0)).toEqual(['first', 'own', 'base', 'any']);
  expect([await result, log]).toEqual([true, ['first done', 'own done', 'base done', 'any done']]);
});

test('it gives true if no handler returns a promise, or there is no handler', async () => {
  const { bus } = setUp();
  bus.on(Ping, () => false);
  expect([await bus.emitAsync(new Ping()), await bus.emitAsync(new Pong())]).toEqual([true, true]);
});

test('it waits for the last promise, from once, targeted and filtered handlers too', async () => {
  const { bus } = setUp();
  const target = {};
  for (const options of [{}, { once: true }, { target }, { filter: () => true }]) {
    const { handler, resolve } = slowHandler();
    const bag = bus.bag(target).on(Hit, handler, options);
    bag.on(Hit, async () => {});
    const result = bus.emitAsync(new Hit(target));
    expect(await stateOf(result)).toBe('pending');
    resolve(false);
    expect(await stateOf(result)).toBe(true);
    bag.dispose();
  }
});

test('it waits for a thenable, and for a handler that got a scaled tick', async () => {
  const { bus, bag } = setUp();
  const { handler, resolve } = slowHandler();
  // oxlint-disable-next-line unicorn/no-thenable
  bag.on(Tick, () => ({ then: (done: () => void) => handler().then(done) })).timeScale = 0.5;
  const result = bus.emitAsync(new Tick(16));
  expect(await stateOf(result)).toBe('pending');
  resolve();
  expect(await stateOf(result)).toBe(true);
});

test('it gives false if the event is canceled at once or after an await', async () => {
  const { bus, log, note } = setUp();
  bus.once(Attack, (attack) => attack.cancel());
  bus.on(Attack, async (attack) => void [await nextTask(), attack.cancel()]);
  bus.on(Attack, note('last'));
  expect([await bus.emitAsync(new Attack()), log.length]).toEqual([false, 0]);
  expect([await bus.emitAsync(new Attack()), log.length]).toEqual([false, 1]);
});

test('it does not wait for the handlers of a nested or a later emit, even of the same event', async () => {
  const { bus } = setUp();
  const ping = new Ping();
  bus.on(Pong, neverSettles);
  bus.once(Ping, () => {
    bus.on(Ping, neverSettles);
    bus.emit(ping);
    bus.emit(new Pong());
  });
  const result = bus.emitAsync(ping);
  bus.emit(ping);
  expect(await stateOf(result)).toBe(true);
});

test('a nested emitAsync waits for its own handlers, and the outer one for the rest', async () => {
  const { bus } = setUp();
  const [inner, outer] = [slowHandler(), slowHandler()];
  let nested!: Promise<boolean>;
  bus.on(Pong, inner.handler);
  bus.on(Ping, () => void (nested = bus.emitAsync(new Pong())));
  bus.on(Ping, outer.handler);
  const result = bus.emitAsync(new Ping());
  expect(await stateOf(result)).toBe('pending');
  outer.resolve();
  expect([await stateOf(result), await stateOf(nested)]).toEqual([true, 'pending']);
  inner.resolve();
  expect(await stateOf(nested)).toBe(true);
});

test.each([Ping, undefined, 'Ping', {}])('%o is refused at once, as by emit', (event) => {
  expect(() => setUp().bus.emitAsync(event as never)).toThrow(TypeError);
});

describe("when a handler's bag", () => {
  test.each(['disable', 'dispose'] as const)('had %s called before, it is skipped', async (how) => {
    const { bus, bag } = setUp();
    bag.on(Ping, neverSettles)[how]();
    expect(await stateOf(bus.emitAsync(new Ping()))).toBe(true);
  });

  test('is disposed by that handler or by a later one, it is not waited for', async () => {
    const { bus, bag } = setUp();
    const other = bus.bag().on(Ping, neverSettles);
    bag.on(Ping, () => (bag.dispose(), neverSettles()));
    bus.on(Ping, () => other.dispose());
    expect(await stateOf(bus.emitAsync(new Ping()))).toBe(true);
  });

  test('ends with its parent during the wait, only the other handlers are waited for', async () => {
    const { bus, bag } = setUp();
    const { handler, resolve } = slowHandler();
    bag.child().on(Ping, neverSettles).add(failWith('cleanup'));
    bus.on(Ping, handler);
    const result = bus.emitAsync(new Ping());
    expect(() => bag.dispose()).toThrow('cleanup');
    expect(await stateOf(result)).toBe('pending');
    resolve();
    expect(await stateOf(result)).toBe(true);
  });

  test.each(['disable', 'clear'] as const)('has %s called, the wait goes on', async (how) => {
    const { bus, bag } = setUp();
    const { handler, resolve } = slowHandler();
    bag.on(Ping, handler);
    const result = bus.emitAsync(new Ping());
    bag[how]();
    expect(await stateOf(result)).toBe('pending');
    resolve();
    expect(await stateOf(result)).toBe(true);
  });

  test('is disposed afterwards, its own cleanups still run', async () => {
    const { bus, bag, log, note } = setUp();
    bag.add(note('before')).on(Ping, async () => {});
    const result = bus.emitAsync(new Ping());
    bag.add(note('during'));
    await result;
    bag.dispose();
    expect(log).toEqual(['during', 'before']);
  });

  test('is disposed and so aborts the handler, that is no error', async () => {
    const { bus, bag } = setUp();
    bag.on(Ping, () => bag.next(Pong));
    const result = bus.emitAsync(new Ping());
    expect([await unhandledIn(() => bag.dispose()), await result]).toEqual([[], true]);
  });

  test('is disposed and the handler fails later, the error is reported as after emit', async () => {
    const onError = vi.fn();
    const unhandled = await unhandledIn(async () => {
      for (const { bus, bag } of [setUp(), setUp({ onError })]) {
        const { handler, reject } = slowHandler();
        bag.on(Ping, handler);
        const result = bus.emitAsync(new Ping());
        bag.dispose();
        reject('late');
        expect(await result).toBe(true);
      }
    });
    expect([unhandled, onError.mock.calls.map(([error]) => error)]).toEqual([['late'], ['late']]);
  });
});

describe('errors', () => {
  test('go to onError, and the promise still gives true', async () => {
    const onError = vi.fn();
    const { bus } = setUp({ onError });
    const [thrower, rejecter] = [failWith('thrown'), () => Promise.reject('rejected')];
    bus.bag('owner').on(Ping, rejecter).on(Ping, thrower);
    expect(await bus.emitAsync(new Ping())).toBe(true);
    expect(onError.mock.calls).toEqual([
      ['thrown', { event: new Ping(), handler: thrower, owner: 'owner' }],
      ['rejected', { event: new Ping(), handler: rejecter, owner: 'owner' }],
    ]);
  });

  test.each([
    ['a throw', failWith('oops')],
    ['a rejection', () => Promise.reject('oops')],
  ])('without onError, %s rejects the promise once all have settled', async (_, failing) => {
    const { bus } = setUp();
    const { handler, resolve } = slowHandler();
    bus.on(Ping, failing);
    bus.on(Ping, handler);
    const unhandled = await unhandledIn(async () => {
      const result = bus.emitAsync(new Ping());
      expect(await stateOf(result)).toBe('pending');
      resolve();
      expect(await stateOf(result)).toEqual({ error: 'oops' });
    });
    expect(unhandled).toEqual([]);
  });

  test('several come in one AggregateError, in the order that they happened', async () => {
    const { bus } = setUp();
    bus.on(Ping, () => nextTask().then(failWith('third')));
    bus.on(Ping, () => Promise.reject('second'));
    bus.on(Ping, failWith('first'));
    await expect(bus.emitAsync(new Ping())).rejects.toMatchObject({
      name: 'AggregateError',
      errors: ['first', 'second', 'third'],
    });
  });

  test('what onError throws rejects the promise', async () => {
    const { bus } = setUp({ onError: failWith('from onError') });
    bus.on(Ping, () => Promise.reject('oops'));
    await expect(bus.emitAsync(new Ping())).rejects.toBe('from onError');
  });

  test('a runaway rejects the outermost promise', async () => {
    const { bus } = setUp({ maxDepth: 4 });
    bus.on(Ping, () => bus.emitAsync(new Ping()));
    await expect(bus.emitAsync(new Ping())).rejects.toBeInstanceOf(DispatchDepthError);
  });
});

test('it rejects with the error of a handler whose bag is disposed later in the same emit', async () => {
  const { bus, bag } = setUp();
  bag.on(Ping, async () => failWith('oops')());
  bus.on(Ping, () => bag.dispose());
  await expect(bus.emitAsync(new Ping())).rejects.toBe('oops');
});
