import { script, wait, waitFor } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { bagFor, connected, Thing } from '../bindings/extend-toy.js';
import { stage } from '../time/stage.js';
import { failWith, nextTask } from './fixtures.js';

type Source =
  | { connect(listener: (value: unknown) => void): unknown }
  | { subscribe(listener: (value: unknown) => void): unknown }
  | { add(listener: (value: unknown) => void): unknown; remove(token: never): unknown };

interface SignalUnderTest {
  readonly source: Source;
  readonly send: (value: unknown) => unknown;
  /** Whether the source has a listener. */
  readonly isUsed: () => boolean;
  /** Removes every listener, without telling it. */
  readonly clear?: () => unknown;
  /** Returns the value that was sent, from a listener's first argument. */
  readonly read?: (first: never) => unknown;
}

/** What `listen`, `unlisten`, `wait` and `waitFor` must do with every source that has no event names. */
export function signalContract(name: string, create: () => SignalUnderTest): void {
  function setUp(onError?: (error: unknown) => void) {
    const { bag: parent, log } = stage({ onError });
    const signal = create();
    const read = (first: unknown) => (signal.read ? signal.read(first as never) : first);
    const handler = vi.fn((first: unknown) => void log.push(read(first)));
    return { ...signal, bag: parent.child('owner'), log, read, handler };
  }

  describe(`with ${name}`, () => {
    test('the handler gets each value with this set to the owner, except during a pause', () => {
      const { bag, source, send, handler, log } = setUp();
      bag.listen(source, handler);
      send(1);
      bag.disable();
      send(2);
      bag.enable();
      send(3);
      expect(log).toEqual([1, 3]);
      expect(handler.mock.contexts).toEqual(['owner', 'owner']);
    });

    test.each(['dispose', 'clear', 'unlisten'] as const)('%s removes the listener', (end) => {
      const { bag, source, isUsed, handler } = setUp();
      bag.listen(source, handler);
      expect(isUsed()).toBe(true);
      if (end === 'unlisten') bag.unlisten(source, handler);
      else bag[end]();
      expect(isUsed()).toBe(false);
    });

    test('a duplicate changes nothing, so the first once stands', () => {
      const { bag, source, send, isUsed, handler, log } = setUp();
      bag.listen(source, handler, { once: true }).listen(source, handler);
      send(1);
      send(2);
      expect(log).toEqual([1]);
      expect(isUsed()).toBe(false);
    });

    test('the same handler can listen again, after the source was cleared if it can be', () => {
      const { bag, source, send, clear, handler, log } = setUp();
      bag.listen(source, handler);
      clear?.();
      bag.listen(source, handler);
      send(1);
      expect(log).toEqual([1]);
    });

    test('an error goes to onError, and later listeners run', () => {
      const onError = vi.fn();
      const { bag, source, send, handler, log } = setUp(onError);
      bag.listen(source, failWith('oops')).listen(source, handler);
      send(1);
      expect(onError).toHaveBeenCalledExactlyOnceWith('oops', expect.anything());
      expect(log).toEqual([1]);
    });

    test('an off-stage owner is taken off the source, and listens once when it returns', async () => {
      const { source, send, isUsed, handler, log } = setUp();
      const world = connected();
      const thing = new Thing(world.stage);
      bagFor(thing).listen(source, handler);
      thing.remove();
      await nextTask();
      bagFor(thing).listen(source, handler);
      expect(isUsed()).toBe(false);
      thing.addTo(world.stage);
      send(1);
      expect(log).toEqual([1]);
    });

    test('wait gives the first value that its filter accepts', async () => {
      const { bag, source, send, isUsed, read } = setUp();
      const waiting = wait(bag, source, { filter: (first) => read(first) === 2 });
      send(1);
      send(2);
      expect(read(await waiting)).toBe(2);
      expect(isUsed()).toBe(false);
    });

    test('wait aborts with its host, and removes its listener', async () => {
      const { bag, source, isUsed } = setUp();
      const waiting = wait(bag, source);
      bag.dispose();
      await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
      expect(isUsed()).toBe(false);
    });

    test('two scripts that wait in a loop each get each value once', () => {
      const { bag, source, send, isUsed, read, log } = setUp();
      function* twice() {
        for (let count = 0; count < 2; count++) log.push(read(yield* waitFor(source)));
      }
      script(bag, twice);
      script(bag, twice);
      send(1);
      send(2);
      expect(log).toEqual([1, 1, 2, 2]);
      expect(isUsed()).toBe(false);
    });
  });
}
