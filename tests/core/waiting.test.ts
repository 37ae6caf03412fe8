import { Entity, EventBus } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { Hit, Ping } from '../support/fixtures.js';
import { isFreed } from '../support/memory.js';

async function amountsIn(stream: AsyncIterable<Hit>): Promise<number[]> {
  const amounts = [];
  for await (const hit of stream) amounts.push(hit.amount);
  return amounts;
}

describe('next', () => {
  test('resolves with the first event that matches, and unsubscribes', async () => {
    const bus = new EventBus();
    const wait = bus.next(Hit, { target: 'a', filter: (hit) => hit.amount > 1 });
    for (const hit of [new Hit('b', 2), new Hit('a', 1), new Hit('a', 3)]) bus.emit(hit);
    expect(bus.listenerCount()).toBe(0);
    expect((await wait).amount).toBe(3);
  });

  test('takes a retained event with replay', async () => {
    const bus = new EventBus();
    const ping = new Ping();
    bus.retain(ping);
    expect(await bus.bag().next(Ping, { replay: true })).toBe(ping);
  });

  test("rejects with the signal's reason, early or late", async () => {
    const bus = new EventBus();
    const controller = new AbortController();
    const wait = bus.next(Ping, { signal: controller.signal });
    controller.abort('too slow');
    await expect(wait).rejects.toBe('too slow');
    await expect(bus.next(Ping, { signal: controller.signal })).rejects.toBe('too slow');
  });

  test.each(['clear', 'dispose', 'dropTarget', 'bus.clear'])(
    'rejects with an AbortError on %s',
    async (how) => {
      const bus = new EventBus();
      const bag = bus.bag();
      const wait = bag.next(Hit, { target: 1, signal: new AbortController().signal });
      if (how === 'clear' || how === 'dispose') bag[how]();
      else if (how === 'dropTarget') bus.dropTarget(1);
      else bus.clear();
      await expect(wait).rejects.toMatchObject({
        name: 'AbortError',
        message: expect.stringContaining('ended this wait'),
      });
    },
  );

  test('rejects at once in a disposed bag', async () => {
    const bag = new EventBus().bag();
    bag.dispose();
    await expect(bag.next(Ping)).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('pauses with its bag', async () => {
    const bus = new EventBus();
    const bag = bus.bag();
    const wait = bag.next(Hit);
    bag.disable();
    bus.emit(new Hit('a', 1));
    bag.enable();
    bus.emit(new Hit('a', 2));
    expect((await wait).amount).toBe(2);
  });

  test('a wait for an event that never comes rejects with its owner, and is freed', async () => {
    const bus = new EventBus();
    const owner = new Entity(bus);
    const rejected = vi.fn();
    const freed = await isFreed(() => {
      const wait = owner.subscriptions.next(Ping);
      wait.catch(({ name }) => rejected(name));
      owner.destroy();
      return wait;
    });
    expect([freed, rejected.mock.calls, owner.destroyed]).toEqual([true, [['AbortError']], true]);
  });
});

describe('stream', () => {
  test('holds events from the call on, and yields them after its subscription ends', async () => {
    const bus = new EventBus();
    const bag = bus.bag();
    const stream = bag.stream(Hit, { target: 'a', filter: (hit) => hit.amount !== 2 });
    for (const amount of [1, 2, 3]) bus.emit(new Hit('a', amount));
    bus.emit(new Hit('b', 4));
    bag.dispose();
    expect(await amountsIn(stream)).toEqual([1, 3]);
  });

  test('serves reads that wait in order, and finishes the rest when its signal aborts', async () => {
    const bus = new EventBus();
    const controller = new AbortController();
    const stream = bus.stream(Ping, { signal: controller.signal });
    const reads = [stream.next(), stream.next()];
    const value = new Ping();
    bus.emit(value);
    controller.abort();
    expect(await Promise.all(reads)).toEqual([{ done: false, value }, { done: true }]);
  });

  test('leaving the loop unsubscribes, and drops the backlog', async () => {
    const bus = new EventBus();
    const stream = bus.stream(Hit);
    for (const amount of [1, 2]) bus.emit(new Hit('a', amount));
    for await (const hit of stream) if (hit.amount === 1) break;
    expect(bus.listenerCount()).toBe(0);
    expect(await amountsIn(stream)).toEqual([]);
  });

  test.each([
    [{ limit: 2 }, 2],
    [undefined, 10_000],
  ])('with %o, a backlog past %i fails it', async (options, limit) => {
    const bus = new EventBus();
    const stream = bus.stream(Ping, options);
    for (let i = 0; i < limit; i++) bus.emit(new Ping());
    expect(bus.listenerCount()).toBe(1);
    bus.emit(new Ping());
    expect(bus.listenerCount()).toBe(0);
    await expect(stream.next()).rejects.toEqual(
      new RangeError(
        `Knell's stream is past its limit (${limit}). Read it faster, or raise limit.`,
      ),
    );
    expect((await stream.next()).done).toBe(true);
  });

  test('keeps its order, and counts its whole backlog, when reads and emits alternate', async () => {
    const bus = new EventBus();
    const stream = bus.stream(Hit, { limit: 3 });
    const emit = (...amounts: number[]) => amounts.forEach((each) => bus.emit(new Hit(0, each)));
    const read = async () => (await stream.next()).value.amount;
    emit(1, 2, 3);
    expect(await read()).toBe(1);
    emit(4);
    expect(await read()).toBe(2);
    emit(5, 6);
    await expect(read()).rejects.toThrow(RangeError);
    expect((await stream.next()).done).toBe(true);
  });

  test('is finished from the start in a disposed bag', async () => {
    const bag = new EventBus().bag();
    bag.dispose();
    expect(await amountsIn(bag.stream(Hit))).toEqual([]);
  });
});
