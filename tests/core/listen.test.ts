import { EventEmitter, getEventListeners } from 'node:events';
import { EventEmitter as EventEmitter3 } from 'eventemitter3';
import { EventBus, type EventBusOptions, type SubscriptionBag } from 'knell';
import { all, race, script, sleep, waitFor } from 'knell/time';
import { EventDispatcher } from 'three';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failWith, nextTask, Ping, thrownBy, unhandledIn } from '../support/fixtures.js';
import { stage } from '../time/stage.js';

afterEach(() => void vi.unstubAllGlobals());

function withOnAndOff(source: EventEmitter) {
  return {
    source,
    emit: (event: object = {}) => void source.emit('go', event),
    add: (listener: () => void) => void source.on('go', listener),
    count: () => source.listenerCount('go'),
  };
}

const SOURCES = {
  "Node's EventEmitter": () => withOnAndOff(new EventEmitter()),
  eventemitter3: () => withOnAndOff(new EventEmitter3() as never),
  EventTarget() {
    const source = new EventTarget();
    return {
      source,
      emit: (event: object = new Event('go')) => void source.dispatchEvent(event as Event),
      add: (listener: () => void) => source.addEventListener('go', listener),
      count: () => getEventListeners(source, 'go').length,
    };
  },
  "three.js's EventDispatcher"() {
    const source = new EventDispatcher<{ go: object }>();
    return {
      source,
      emit: (event: object = { type: 'go' }) => source.dispatchEvent(event as never),
      add: (listener: () => void) => source.addEventListener('go', listener),
      count: () => Reflect.get(source, '_listeners')?.go?.length ?? 0,
    };
  },
};

/** three.js writes `target` on its events, which `Event` does not allow. */
const eventFor = (source: object) =>
  source instanceof EventTarget ? new Event('go') : { type: 'go' };

describe.each(Object.entries(SOURCES))('%s', (_, create) => {
  function setUp(options?: EventBusOptions) {
    const { bag: parent, ...rest } = stage(options);
    const bag = parent.child({ name: 'owner' });
    return { ...rest, ...create(), parent, bag, handler: vi.fn() };
  }
  type Setup = ReturnType<typeof setUp>;
  const endings: [string, (setup: Setup) => unknown][] = [
    ['bag.dispose', ({ bag }) => bag.dispose()],
    ['parent.dispose', ({ parent }) => parent.dispose()],
    ['bag.clear', ({ bag }) => bag.clear()],
    ['bus.clear', ({ bus }) => bus.clear()],
    ['bus.dropTarget', ({ bus, source }) => bus.dropTarget(source)],
  ];
  const unlisten: (typeof endings)[0] = [
    'bag.unlisten',
    ({ bag, source, handler }) => bag.unlisten(source, 'go', handler),
  ];

  describe('listen', () => {
    test('the handler gets the event, with this set to the owner', () => {
      const { bag, source, emit, handler } = setUp();
      const event = eventFor(source);
      expect(bag.listen(source, 'go', handler)).toBe(bag);
      emit(event);
      expect(handler.mock.calls[0]![0]).toBe(event);
      expect([handler.mock.contexts, bag.size]).toEqual([[bag.owner], 0]);
    });

    test('a pause skips the handler, which keeps its place among the native listeners', () => {
      const { bag, parent, source, emit, add, log, note } = setUp();
      add(note('a'));
      bag.listen(source, 'go', note('B'));
      add(note('c'));
      parent.disable();
      emit();
      parent.enable();
      emit();
      expect(log.join('')).toBe('acaBc');
    });

    test.each([...endings, unlisten])('%s removes it, paused or not', (__, end) => {
      for (const isPaused of [false, true]) {
        const s = setUp();
        s.bag.listen(s.source, 'go', s.handler, { capture: true, passive: true });
        if (isPaused) s.bag.disable();
        expect(s.count()).toBe(1);
        end(s);
        s.bag.enable();
        s.emit();
        expect([s.count(), s.handler.mock.calls]).toEqual([0, []]);
      }
    });

    test.each([...endings, unlisten, ['bag.disable', ({ bag }: Setup) => bag.disable()] as const])(
      'rule 4: after %s earlier in the emit, only this handler is skipped',
      (__, end) => {
        const s = setUp();
        s.add(() => void end(s));
        s.bag.listen(s.source, 'go', s.handler);
        s.add(s.note('last'));
        s.emit();
        expect([s.handler.mock.calls, s.log]).toEqual([[], ['last']]);
      },
    );

    test('a handler may dispose its own bag, which then adds nothing', () => {
      const { bag, source, emit, add, count, handler, log, note } = setUp();
      bag.listen(source, 'go', () => bag.dispose());
      add(note('last'));
      emit();
      bag.listen(source, 'go', handler);
      expect([count(), log]).toEqual([1, ['last']]);
    });

    test('rule 6: once ends before the call, and a pause does not use it up', () => {
      const { bag, source, emit, count, handler } = setUp();
      bag.listen(
        source,
        'go',
        handler.mockImplementation(() => emit()),
        { once: true },
      );
      bag.disable();
      emit();
      bag.enable();
      emit();
      expect([handler.mock.calls.length, count()]).toEqual([1, 0]);
    });

    test.each([0, 100])('rule 7: a duplicate changes nothing, beside %i other rows', (others) => {
      const { bag, parent, source, emit, count, handler } = setUp();
      for (let i = 0; i < others; i++) bag.on(Ping, () => {});
      bag.on(Ping, handler).listen(source, 'other', handler).listen(create().source, 'go', handler);
      parent.listen(source, 'go', handler);
      bag.listen(source, 'go', () => {}).listen(source, 'go', handler);
      bag.disable();
      bag.listen(source, 'go', handler, { once: true }).enable();
      emit();
      expect([count(), handler.mock.calls.length]).toEqual([3, 2]);
      const results = [1, 2].map(() => bag.unlisten(source, 'go', handler));
      expect([results, count()]).toEqual([[true, false], 2]);
    });

    test('rule 9: an error or a rejection goes to onError, and later listeners run', async () => {
      const onError = vi.fn();
      const { bag, source, emit, add, log, note } = setUp({ onError });
      const handler = failWith('thrown');
      bag.listen(source, 'go', handler).listen(source, 'go', () => Promise.reject('rejected'));
      add(note('last'));
      emit();
      await nextTask();
      expect(onError.mock.calls).toMatchObject([
        ['thrown', { event: { name: 'go' }, handler, owner: bag.owner }],
        ['rejected', { owner: bag.owner }],
      ]);
      expect(log).toEqual(['last']);
    });

    test('rule 9: without onError, an error is reported and not thrown at the source', () => {
      const { bag, source, emit, add, log, note } = setUp();
      vi.stubGlobal('reportError', (error: unknown) => log.push(error));
      bag.listen(source, 'go', failWith('oops'));
      add(note('last'));
      emit();
      expect(log).toEqual(['oops', 'last']);
    });
  });

  describe('waitFor', () => {
    function waiting({ bag, source, log }: Setup) {
      return script(bag, function* () {
        log.push(yield* waitFor(source, 'go'));
      });
    }

    test('it gives the next event inside the emit, and removes its listener', () => {
      const s = setUp();
      const event = eventFor(s.source);
      waiting(s);
      s.emit(event);
      expect([s.log[0] === event, s.count()]).toEqual([true, 0]);
    });

    test.each(endings)('%s ends the script, even earlier in the emit', (__, end) => {
      const s = setUp();
      s.add(() => void end(s));
      const handle = waiting(s);
      s.emit();
      expect([s.log, s.count(), handle.active]).toEqual([[], 1, false]);
    });

    test.each([
      ['enable', [true]],
      ['dispose', []],
    ] as const)('the first event of a pause is kept, and %s gives %j', (next, expected) => {
      const s = setUp();
      const event = eventFor(s.source);
      waiting(s);
      s.bag.disable();
      s.emit(event);
      s.emit();
      expect([s.log, s.count()]).toEqual([[], 0]);
      s.bag[next]();
      expect(s.log.map((each) => each === event)).toEqual(expected);
    });

    test('it throws an AbortError if the source is dropped, once the bag is listening', () => {
      const { bag, bus, source, log, count } = setUp();
      script(bag, function* () {
        try {
          yield* waitFor(source, 'go');
        } catch (error) {
          log.push(error);
        }
      });
      bag.disable();
      bus.dropTarget(source);
      expect([log, count()]).toEqual([[], 0]);
      bag.enable();
      expect(log).toMatchObject([{ name: 'AbortError' }]);
    });

    test('it works in all, and removes its listener when it loses a race', () => {
      const { bag, source, emit, tick, log, count } = setUp();
      script(bag, function* () {
        log.push((yield* all([waitFor(source, 'go'), waitFor(source, 'go')])).length);
        log.push(yield* race([waitFor(source, 'go'), sleep(10)]));
        yield* sleep(1000);
      });
      emit();
      expect([log, count()]).toEqual([[2], 1]);
      tick(10);
      expect([log, count()]).toEqual([[2, undefined], 0]);
    });

    test('an error of the resumed script is reported, and later listeners run', () => {
      const { bag, source, emit, add, log, note } = setUp();
      vi.stubGlobal('reportError', (error: unknown) => log.push(error));
      script(bag, function* () {
        yield* waitFor(source, 'go');
        failWith('oops')();
      });
      add(note('last'));
      emit();
      expect(log).toEqual(['oops', 'last']);
    });
  });
});

describe.each([EventEmitter, EventEmitter3 as never])('with on and off (%#)', (Emitter) => {
  test('the handler gets every argument, and a name may be a symbol', () => {
    const [source, name, handler] = [new Emitter(), Symbol('go'), vi.fn()];
    stage().bag.listen(source, name, handler);
    source.emit(name, 1, 2, 3, 4, 5, 6, 7);
    source.emit(name);
    expect(handler.mock.calls).toEqual([[1, 2, 3, 4, 5, 6, 7], []]);
  });

  test('after removeAllListeners, the same handler can be added again', () => {
    const [source, handler] = [new Emitter(), vi.fn()];
    const bag = stage().bag.listen(source, 'go', handler);
    source.removeAllListeners();
    bag.listen(source, 'go', handler);
    source.emit('go');
    expect(handler).toHaveBeenCalledOnce();
    expect([1, 2].map(() => bag.unlisten(source, 'go', handler))).toEqual([true, false]);
  });

  test('a script that waits in a loop gets each event once', () => {
    const { bag, log } = stage();
    const source = new Emitter();
    script(bag, function* () {
      for (;;) log.push(yield* waitFor(source, 'go'));
    });
    for (const value of [1, 2, 3]) source.emit('go', value, 'ignored');
    expect([log, source.listenerCount('go')]).toEqual([[1, 2, 3], 1]);
  });
});

describe('a source that runs user code', () => {
  test('nothing stays on it if adding the listener disposes the bag', () => {
    const { bag } = stage();
    const source = new EventEmitter().on('newListener', () => bag.dispose());
    bag.listen(source, 'go', () => {});
    expect(source.listenerCount('go')).toBe(0);
  });

  test('nothing changes if adding throws, and a script gets that error at its wait', () => {
    const { bag } = stage();
    const [source, handler] = [new EventEmitter().on('newListener', failWith('oops')), vi.fn()];
    expect(thrownBy(() => bag.listen(source, 'go', handler))).toBe('oops');
    expect(bag.unlisten(source, 'go', handler)).toBe(false);
    expect(thrownBy(() => script(bag, () => waitFor(source, 'go')))).toBe('oops');
  });

  test('dispose removes every listener, and then throws what removing one threw', () => {
    const { bag } = stage();
    const [first, second] = [new EventEmitter(), new EventEmitter()];
    bag.listen(first.on('removeListener', failWith('oops')), 'go', () => {});
    bag.listen(second, 'go', () => {});
    expect([thrownBy(() => bag.dispose()), second.listenerCount('go')]).toEqual(['oops', 0]);
  });
});

describe('waitFor a promise', () => {
  function waiting(bag: SubscriptionBag, promise: PromiseLike<unknown>) {
    const log: unknown[] = [];
    script(bag, function* () {
      try {
        log.push(yield* waitFor(promise));
      } catch (error) {
        log.push(`caught ${String(error)}`);
      }
    });
    return log;
  }

  test('it gives the value or throws the rejection, once the bag is listening', async () => {
    const { bag } = stage();
    const paused = bag.child();
    const logs = [bag, paused].flatMap((host) => [
      waiting(host, Promise.resolve(7)),
      waiting(host, Promise.reject('oops')),
    ]);
    paused.disable();
    await nextTask();
    expect(logs).toEqual([[7], ['caught oops'], [], []]);
    paused.enable();
    expect(logs.slice(2)).toEqual([[7], ['caught oops']]);
  });

  test('if the script ends first, a value is ignored and a rejection is not reported', async () => {
    const { bag } = stage();
    const logs: unknown[] = [];
    const unhandled = await unhandledIn(() => {
      logs.push(waiting(bag, Promise.resolve(7)), waiting(bag, Promise.reject('oops')));
      bag.dispose();
    });
    expect([logs, unhandled]).toEqual([[[], []], []]);
  });

  test('it works in all and race, and an uncaught rejection goes to onError', async () => {
    const onError = vi.fn();
    const { bag, log } = stage({ onError });
    script(bag, function* () {
      log.push(yield* all([waitFor(Promise.resolve(1)), waitFor(Promise.resolve(2))]));
      log.push(yield* race([waitFor(Promise.resolve(3)), waitFor(Promise.reject('ignored'))]));
      yield* waitFor(Promise.reject('oops'));
    });
    await nextTask();
    expect([log, onError.mock.calls.map(([error]) => error)]).toEqual([[[1, 2], 3], ['oops']]);
  });
});

describe('bad input', () => {
  test.each([[undefined], [null], ['#id'], [{}], [{ on() {} }], [{ addEventListener() {} }]])(
    'listen, unlisten and waitFor refuse the source %j, and say what they accept',
    (value) => {
      const bag = new EventBus().bag();
      const source = value as never;
      for (const call of [
        () => bag.listen(source, 'go', () => {}),
        () => bag.unlisten(source, 'go', () => {}),
        () => waitFor(source, 'go'),
      ]) {
        expect(call).toThrow(TypeError);
        expect(call).toThrow(/on and off, or with addEventListener and removeEventListener/);
      }
    },
  );

  test('a wrong name, handler or option is a TypeError, and adds no listener', () => {
    const { bag } = stage();
    const source = new EventEmitter();
    const calls = [
      () => bag.listen(source, undefined as never, () => {}),
      () => bag.listen(source, Ping as never, () => {}),
      () => bag.listen(source, 'go', undefined as never),
      () => bag.listen(source, 'go', function* () {}),
      () => bag.listen(source, 'go', () => {}, true as never),
      () => bag.listen(source, 'go', () => {}, { once: 1 as never }),
      () => bag.listen(source, 'go', () => {}, { priority: 1 } as never),
      () => bag.unlisten(source, 'go', undefined as never),
      () => waitFor(source, undefined as never),
      () => waitFor(source as never),
    ];
    for (const call of calls) expect(call).toThrow(TypeError);
    expect(source.eventNames()).toEqual([]);
  });
});

test.each([false, true])(
  'listening again inside the handler is one call, on a source that was cleared: %s',
  async (isCleared) => {
    const listeners = new Set<Function>();
    const source = {
      on: (_: string, listener: Function) => listeners.add(listener),
      off: (_: string, listener: Function) => listeners.delete(listener),
    };
    const bag = new EventBus().bag();
    const handler = vi.fn(() => {
      if (isCleared) listeners.clear();
      if (handler.mock.calls.length < 9) bag.listen(source, 'a', handler);
    });
    bag.listen(source, 'a', handler);
    for (const listener of listeners) listener();
    expect(handler).toHaveBeenCalledOnce();
    await Promise.resolve();
    expect(listeners.size).toBe(1);
    for (const listener of listeners) listener();
    bag.dispose();
    await Promise.resolve();
    expect(listeners.size).toBe(0);
  },
);
