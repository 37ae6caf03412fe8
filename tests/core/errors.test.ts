import { setTimeout as sleep } from 'node:timers/promises';
import { DispatchDepthError, EventBus } from 'knell';
import { script, until } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import {
  allThrownBy,
  failWith,
  Hit,
  nextTask,
  Ping,
  Pong,
  recorder,
  thrownBy,
  unhandledIn,
} from '../support/fixtures.js';

const [first, second] = [new Error('first'), new Error('second')];

describe('rule 9: errors', () => {
  test('several are thrown as one AggregateError, after the last handler', () => {
    const bus = new EventBus();
    const last = vi.fn();
    bus.on(Ping, failWith(first));
    bus.on(Ping, last, { filter: failWith(second) });
    bus.onAny(last);
    expect(thrownBy(() => bus.emit(new Ping()))).toMatchObject({
      name: 'AggregateError',
      message: expect.stringContaining('2 errors'),
      errors: [first, second],
    });
    expect(last).toHaveBeenCalledOnce();
  });

  test('a thrown undefined is still thrown', () => {
    const bus = new EventBus();
    bus.on(Ping, failWith(undefined));
    expect(thrownBy(() => bus.emit(new Ping()))).toBeUndefined();
  });

  test('onError gets each with its event, handler and owner, and emit does not throw', () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const [owner, event, plain, single] = [{}, new Ping(), failWith(first), failWith(second)];
    bus.bag(owner).on(Ping, plain).once(Ping, single);
    expect(bus.emit(event)).toBe(true);
    expect(onError.mock.calls).toEqual([
      [first, { event, handler: plain, owner }],
      [second, { event, handler: single, owner }],
    ]);
  });

  test('what onError throws is thrown after the last handler', () => {
    const bus = new EventBus({ onError: failWith(second) });
    const last = vi.fn();
    bus.on(Ping, failWith(first));
    bus.on(Ping, last);
    expect(thrownBy(() => bus.emit(new Ping()))).toBe(second);
    expect(last).toHaveBeenCalledOnce();
  });

  test('when the first of three handlers throws, the other two run and the error surfaces', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    for (const each of [failWith('oops'), note(2), note(3)]) bus.on(Ping, each);
    expect([thrownBy(() => bus.emit(new Ping())), log]).toEqual(['oops', [2, 3]]);
  });
});

describe('rule 9: async handlers', () => {
  test.each(['on', 'once'] as const)('a rejection under %s goes to onError', async (method) => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const [owner, event] = [{}, new Ping()];
    const handler = async () => failWith(first)();
    bus.bag(owner)[method](Ping, handler);
    expect(await unhandledIn(() => bus.emit(event))).toEqual([]);
    expect(onError).toHaveBeenCalledExactlyOnceWith(first, { event, handler, owner });
  });

  test('without onError it stays one unhandled rejection', async () => {
    const bus = new EventBus();
    bus.on(Ping, () => Promise.reject(first));
    bus.on(Ping, () => Promise.reject());
    expect(await unhandledIn(() => bus.emit(new Ping()))).toEqual([first, undefined]);
  });

  test("one that its own bag's disposal caused is no error", async () => {
    const bus = new EventBus();
    const bag = bus.bag();
    bag.on(Ping, async () => await bag.next(Pong));
    bag.on(Ping, async () => await sleep(60_000, 0, { signal: bag.signal }));
    expect(await unhandledIn(() => [bus.emit(new Ping()), bag.dispose()])).toEqual([]);
  });

  test('nor is it if the handler had already ended or disabled its own subscription', async () => {
    const bus = new EventBus();
    const bags = (['dispose', 'disable', 'clear'] as const).map((leave) => {
      const bag = bus.bag();
      return bag.on(Ping, () => (bag[leave](), bag.next(Pong)));
    });
    const act = () => [bus.emit(new Ping()), bags.forEach((bag) => bag.dispose())];
    expect(await unhandledIn(act)).toEqual([]);
  });

  test("leaving is not disposal: another bag's abort is still an error", async () => {
    const bus = new EventBus();
    const [own, other] = [bus.bag(), bus.bag()];
    own.on(Ping, () => (own.clear(), other.next(Pong)));
    const act = () => [bus.emit(new Ping()), other.dispose()];
    expect(await unhandledIn(act)).toMatchObject([{ name: 'AbortError' }]);
  });

  test("another bag's disposal, or a real error after its own, is one", async () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const [other, own] = [bus.bag(), bus.bag()];
    bus.bag().on(Ping, () => other.next(Pong));
    own.on(Ping, () => own.next(Pong).catch((cause) => failWith(new Error('', { cause }))()));
    bus.emit(new Ping());
    other.dispose();
    own.dispose();
    await nextTask();
    expect(onError.mock.calls.map(([error]) => error.name)).toEqual(['AbortError', 'Error']);
  });
});

describe('rule 10: a runaway', () => {
  test('allows exactly maxDepth levels, 256 by default', () => {
    const bus = new EventBus();
    bus.on(Hit, ({ amount }) => amount > 1 && bus.emit(new Hit(0, amount - 1)));
    expect(bus.emit(new Hit(0, 256))).toBe(true);
    expect(() => bus.emit(new Hit(0, 257))).toThrow(DispatchDepthError);
    expect(bus.emit(new Hit(0, 256))).toBe(true);
  });

  test('stops every level, and names the classes that repeat', () => {
    const bus = new EventBus({ maxDepth: 9 });
    const { log, note } = recorder();
    bus.on(Hit, () => [bus.emit(new Ping()), bus.emit(new Hit(1))], { target: 0 });
    bus.on(Ping, () => bus.emit(new Pong()));
    bus.on(Pong, () => bus.emit(new Ping()), { filter: () => true });
    bus.on(Ping, note('ping'));
    bus.on(Pong, note('pong'));
    bus.on(Hit, note('hit'));
    expect(thrownBy(() => bus.emit(new Hit(0)))).toMatchObject({
      name: 'DispatchDepthError',
      message:
        'Knell stopped emits nested 9 deep (maxDepth is 9): Ping > Pong. Break the cycle, or enqueue() one of them.',
    });
    expect(log).toEqual([]);
  });

  test('names the whole chain when nothing repeats', () => {
    const bus = new EventBus({ maxDepth: 2 });
    bus.on(Ping, () => bus.emit(new Pong()));
    bus.on(Pong, () => bus.emit(new Hit(0)));
    expect(() => bus.emit(new Ping())).toThrow(': Ping > Pong.');
  });

  test('reaches onError once, with the outermost event', () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError, maxDepth: 4 });
    const event = new Pong();
    const handler = () => bus.emit(new Ping());
    bus.on(Pong, handler);
    bus.on(Ping, () => bus.emit(new Ping()));
    bus.emit(event);
    expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(DispatchDepthError), {
      event,
      handler,
      owner: undefined,
    });
  });

  test('that runs through an observer alone is reported, and the bus works afterwards', () => {
    const onError = vi.fn((_, { handler }) => handler());
    const bus = new EventBus({ maxDepth: 1, onError });
    const pong = vi.fn();
    bus.whileObserved(Ping, () => () => bus.emit(new Pong()));
    bus.once(Ping, () => {});
    bus.on(Pong, pong);
    bus.emit(new Ping());
    bus.emit(new Pong());
    expect(onError).toHaveBeenCalledExactlyOnceWith(
      expect.any(DispatchDepthError),
      expect.anything(),
    );
    expect(pong).toHaveBeenCalledOnce();
  });

  test('keeps the errors that came before it', () => {
    const bus = new EventBus({ maxDepth: 1 });
    bus.on(Ping, failWith(first));
    bus.on(Ping, () => bus.emit(new Pong()));
    expect(allThrownBy(() => bus.emit(new Ping()))).toEqual([
      first,
      expect.any(DispatchDepthError),
    ]);
  });

  test('that onError itself sets off is thrown, and the bus works afterwards', () => {
    const bus: EventBus = new EventBus({ maxDepth: 4, onError: () => bus.emit(new Ping()) });
    const pong = vi.fn();
    bus.on(Ping, () => bus.emit(new Ping()));
    bus.on(Pong, pong);
    expect(() => bus.emit(new Ping())).toThrow(DispatchDepthError);
    bus.emit(new Pong());
    expect(pong).toHaveBeenCalledOnce();
  });

  test('that fills the call stack before maxDepth is stopped too, and the bus works afterwards', () => {
    const onError = vi.fn();
    const bus = new EventBus({ maxDepth: 1e9, onError });
    let calls = 0;
    // The cap turns 2^n calls into a failure, and not a hang.
    for (let i = 0; i < 2; i++) bus.on(Ping, () => ++calls < 100_000 && bus.emit(new Ping()));
    bus.emit(new Ping());
    expect(calls).toBeLessThan(100_000);
    expect(onError.mock.lastCall![0]).toBeInstanceOf(DispatchDepthError);
    const pong = vi.fn();
    bus.on(Pong, pong);
    bus.emit(new Pong());
    expect(pong).toHaveBeenCalledOnce();
  });

  test.each([{}, { target: 1 }])(
    'that cuts subscribing with %o short leaves a bag that still ends whole',
    (options) => {
      const bus = new EventBus();
      const bag = bus.bag();
      for (let i = 0; i < 20; i++) bag.on(Hit, () => {}, options);
      // Where a real stack runs out cannot be chosen. A large bag's index calls this half way through.
      const overflow = new RangeError('Maximum call stack size exceeded');
      const set = vi.spyOn(WeakMap.prototype, 'set').mockImplementationOnce(failWith(overflow));
      const thrown = thrownBy(() => bag.on(Hit, () => {}, options));
      set.mockRestore();
      bag.dispose();
      expect([thrown, bus.listenerCount(), bus.hasListeners(Hit, 1)]).toEqual([overflow, 0, false]);
    },
  );

  test.each([
    [8, new RangeError('Maximum call stack size exceeded'), 8],
    [9, new RangeError('Maximum call stack size exceeded'), 0],
    [9, new RangeError('Maximum call stack size exceeded.'), 0],
    [9, new Error('too much recursion'), 0],
    [9, new Error('not too much recursion'), 9],
    [9, undefined, 9],
  ])('at depth %i, after %s, %i more handlers run', (depth, error, expected) => {
    const bus = new EventBus({ onError() {} });
    const later = vi.fn();
    bus.on(Hit, ({ amount }) =>
      amount < depth ? bus.emit(new Hit(0, amount + 1)) : failWith(error)(),
    );
    bus.on(Hit, later);
    bus.emit(new Hit(0, 1));
    expect(later).toHaveBeenCalledTimes(expected);
  });

  test('two handlers that each re-emit their event give one DispatchDepthError, at once', () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const echoes = [vi.fn((ping: Ping) => bus.emit(ping)), vi.fn((ping: Ping) => bus.emit(ping))];
    for (const echo of echoes) bus.on(Ping, echo);
    bus.emit(new Ping());
    expect(echoes.map((echo) => echo.mock.calls.length)).toEqual([256, 0]);
    expect(onError).toHaveBeenCalledExactlyOnceWith(
      expect.any(DispatchDepthError),
      expect.anything(),
    );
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
