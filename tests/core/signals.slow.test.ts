import { Observable as BabylonObservable } from '@babylonjs/core/Misc/observable.js';
import type { EventBusOptions } from 'knell';
import { defineSource } from 'knell/extend';
import { script, wait, waitFor } from 'knell/time';
import { MiniSignal } from 'mini-signals';
import { BehaviorSubject, Observable, of, Subject } from 'rxjs';
import { Signal } from 'typed-signals';
import { describe, expect, test, vi } from 'vitest';
import { stage } from '../time/stage.js';
import { signalContract } from '../support/signal-contract.js';

/** A store that keeps its listeners in a `Set`, and so also calls those added while it notifies. */
function createStore(replays = false) {
  const listeners = new Set<(value: unknown) => void>();
  return {
    listeners,
    subscribe(listener: (value: unknown) => void) {
      listeners.add(listener);
      if (replays) listener('current');
      return () => listeners.delete(listener);
    },
    set: (value: unknown) => listeners.forEach((listener) => listener(value)),
  };
}

defineSource<MiniSignal, ReturnType<MiniSignal['add']>>({
  accepts: (source) => source instanceof MiniSignal,
  add: (source, { callback }) => source.add(callback),
  remove: (source, _listener, binding) => void source.detach(binding),
});

signalContract("Babylon's Observable", () => {
  const source = new BabylonObservable<unknown>();
  return {
    source,
    send: (value) => source.notifyObservers(value),
    isUsed: () => source.hasObservers(),
    clear: () => source.clear(),
  };
});

signalContract('an RxJS Subject', () => {
  const source = new Subject<unknown>();
  return { source, send: (value) => source.next(value), isUsed: () => source.observed };
});

signalContract('a store', () => {
  const source = createStore();
  const { listeners, set } = source;
  return { source, send: set, isUsed: () => listeners.size > 0, clear: () => listeners.clear() };
});

signalContract('a store whose subscribe returns nothing', () => {
  const { listeners, set } = createStore();
  const source = {
    subscribe: (listener: (value: unknown) => void) => void listeners.add(listener),
    unsubscribe: (listener: (value: unknown) => void) => listeners.delete(listener),
  };
  return { source, send: set, isUsed: () => listeners.size > 0 };
});

signalContract('mini-signals, through defineSource', () => {
  const source = new MiniSignal<[unknown]>();
  return {
    source: source as never,
    send: (value) => source.dispatch(value),
    isUsed: () => source.hasListeners(),
    clear: () => source.detachAll(),
  };
});

describe('an observable that ends', () => {
  function listening(options?: EventBusOptions) {
    const [source, handler] = [new Subject<number>(), vi.fn()];
    const parts = stage(options);
    parts.bag.listen(source, handler);
    return { ...parts, source, handler };
  }

  test('completing ends the listener', () => {
    const { bag, source, handler } = listening();
    source.complete();
    expect(bag.unlisten(source, handler)).toBe(false);
  });

  test('its error goes to onError', () => {
    const onError = vi.fn();
    const { source, handler } = listening({ onError });
    source.error('oops');
    expect(onError.mock.calls).toMatchObject([['oops', { handler }]]);
  });

  test('one that completes while it is being subscribed to delivers its values first', () => {
    const { bag } = stage();
    const [source, handler] = [of(1, 2), vi.fn()];
    bag.listen(source, handler);
    expect(handler.mock.calls).toEqual([[1], [2]]);
    expect(bag.unlisten(source, handler)).toBe(false);
  });

  test('a wait rejects with its error, or with an AbortError if it completes', async () => {
    const { bag } = stage();
    const [failing, completing] = [new Subject(), new Subject()];
    const waits = Promise.allSettled([wait(bag, failing), wait(bag, completing)]);
    failing.error('oops');
    completing.complete();
    expect(await waits).toMatchObject([{ reason: 'oops' }, { reason: { name: 'AbortError' } }]);
  });
});

describe('a source that gives a new listener its current value', () => {
  test('listening twice delivers that value once', () => {
    const { bag } = stage();
    const [store, handler] = [createStore(true), vi.fn()];
    bag.listen(store, handler).listen(store, handler);
    store.set('next');
    expect(handler.mock.calls).toEqual([['current'], ['next']]);
  });

  test('listening twice subscribes to a cold observable once', () => {
    const [start, handler] = [vi.fn(), vi.fn()];
    const source = new Observable(start);
    stage().bag.listen(source, handler).listen(source, handler);
    expect(start).toHaveBeenCalledOnce();
  });

  test('a handler that pauses and resumes its bag on that value is subscribed once', () => {
    const { bag } = stage();
    const source = new BehaviorSubject(1);
    const handler = vi.fn().mockImplementationOnce(() => (bag.disable(), bag.enable()));
    bag.listen(source, handler);
    source.next(2);
    expect(handler.mock.calls).toEqual([[1], [2]]);
  });

  test('once ends with that value', () => {
    const [source, handler] = [new BehaviorSubject(1), vi.fn()];
    stage().bag.listen(source, handler, { once: true });
    expect(handler.mock.calls).toEqual([[1]]);
    expect(source.observed).toBe(false);
  });

  test('each wait gets that value, if its filter accepts it', () => {
    const { bag, log } = stage();
    const source = new BehaviorSubject(0);
    script(bag, function* () {
      log.push(yield* waitFor(source, { filter: (value) => value > 0 }));
      log.push(yield* waitFor(source));
    });
    source.next(1);
    expect(log).toEqual([1, 1]);
    expect(source.observed).toBe(false);
  });
});

test('nothing stays on a source that disposes the bag when it is listened to again', () => {
  const { bag } = stage();
  const [store, handler] = [createStore(), vi.fn()];
  const source = { subscribe: store.subscribe };
  bag.listen(source, handler);
  source.subscribe = (listener) => (bag.dispose(), store.subscribe(listener));
  bag.listen(source, handler);
  expect(store.listeners.size).toBe(0);
});

test('add ends a connection of typed-signals and a subscription of RxJS', () => {
  const { bag } = stage();
  const [signal, subject] = [new Signal(), new Subject()];
  bag.add(signal.connect(() => {})).add(subject.subscribe());
  bag.dispose();
  expect(signal.hasConnections()).toBe(false);
  expect(subject.observed).toBe(false);
});

describe('bad input', () => {
  const lookalike = { add() {}, remove() {} };

  test.each([
    ['a plain object', {}],
    ['an emitter with add and remove', { ...lookalike, on() {}, off() {} }],
    ['an event target with add and remove', { ...lookalike, addEventListener() {} }],
  ])('without a name, listen and unlisten refuse %s', (_, source) => {
    const { bag } = stage();
    const message = 'an emitter and an event name, or a signal';
    expect(() => bag.listen(source as never, () => {})).toThrow(message);
    expect(() => bag.unlisten(source as never, () => {})).toThrow(message);
  });

  test('a name, an option of the DOM or a further argument adds no listener', () => {
    const { bag } = stage();
    const source = new Subject();
    const listen = bag.listen.bind(bag) as (...args: unknown[]) => unknown;
    expect(() => listen(source, 'next', () => {})).toThrow(TypeError);
    expect(() => listen(source, () => {}, { capture: true })).toThrow(TypeError);
    expect(() => listen(source, () => {}, {}, bag)).toThrow(TypeError);
    expect(source.observed).toBe(false);
  });

  test('defineSource refuses an adapter that lacks a method', () => {
    expect(() => defineSource(lookalike as never)).toThrow('accepts, add and remove');
  });
});
