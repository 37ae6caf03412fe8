import { runInNewContext } from 'node:vm';
import { Entity, EntityDestroyed, EventBus } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { Hit, nextTask, Ping } from '../support/fixtures.js';

describe('a wait for a destroyed entity', () => {
  test('is aborted at once, as is one for an entity that was born destroyed', async () => {
    const bus = new EventBus();
    const npc = new Entity(bus);
    npc.destroy();
    for (const target of [npc, new Entity(npc)]) {
      await expect(bus.next(EntityDestroyed, { target })).rejects.toMatchObject({
        name: 'AbortError',
      });
      expect((await bus.stream(Hit, { target }).next()).done).toBe(true);
    }
    expect(bus.listenerCount()).toBe(0);
  });

  test('is still met if it begins in a cleanup, before the event', async () => {
    const bus = new EventBus();
    const npc = new Entity(bus);
    let wait;
    npc.subscriptions.add(() => (wait = bus.next(EntityDestroyed, { target: npc })));
    npc.destroy();
    await expect(wait).resolves.toBeInstanceOf(EntityDestroyed);
  });

  test('goes on waiting on another bus, or for an object that only holds its bag', () => {
    const [bus, other] = [new EventBus(), new EventBus()];
    const npc = new Entity(bus);
    npc.destroy();
    void other.next(Hit, { target: npc });
    void bus.next(Hit, { target: { subscriptions: npc.subscriptions } });
    expect([bus.listenerCount(), other.listenerCount()]).toEqual([1, 1]);
  });
});

test.each<[string, (bus: EventBus, npc: Entity) => unknown]>([
  ['its bag was cleared', (_, npc) => npc.subscriptions.clear()],
  ['its bag was disposed', (_, npc) => npc.destroy()],
  ['the bus was cleared', (bus) => bus.clear()],
  ['its target was destroyed or dropped', (bus) => bus.dropTarget(1)],
])('an aborted wait names its event, and that %s', async (cause, end) => {
  const bus = new EventBus();
  const npc = new Entity(bus);
  const wait = npc.subscriptions.next(Hit, { target: 1 });
  end(bus, npc);
  await expect(wait).rejects.toThrow(`Knell ended this wait for Hit: ${cause}.`);
});

describe('aborted decides', () => {
  test('when an earlier listener keeps the abort event back, by the next emit', async () => {
    const bus = new EventBus();
    const controller = new AbortController();
    const { signal } = controller;
    const filter = vi.fn(() => false);
    signal.addEventListener('abort', (event) => event.stopImmediatePropagation());
    const waits = [bus.next(Ping, { signal }), bus.next(Ping, { signal, filter })];
    controller.abort('too slow');
    bus.emit(new Ping());
    for (const wait of waits) await expect(wait).rejects.toBe('too slow');
    expect([bus.listenerCount(), filter.mock.calls]).toEqual([0, []]);
  });

  test('when an abort event is made up', () => {
    const bus = new EventBus();
    const controller = new AbortController();
    const subscription = bus.on(Ping, vi.fn(), { signal: controller.signal });
    controller.signal.dispatchEvent(new Event('abort'));
    expect(subscription.active).toBe(true);
    controller.abort();
    expect(subscription.active).toBe(false);
  });
});

describe('rule 9', () => {
  /** As Firefox ends the read of a body: with an error of its own, and not the signal's reason. */
  const readBody = (signal: AbortSignal, cause?: unknown) =>
    new Promise((_, reject) => {
      const error = Object.assign(new DOMException('The operation was aborted.', 'AbortError'), {
        cause,
      });
      signal.addEventListener('abort', () => reject(error));
    });

  test("an abort that drops the reason is no error, if the bag's own signal can have caused it", async () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const controller = new AbortController();
    const bags = [bus.bag('own'), bus.bag('foreign'), bus.bag('caused')] as const;
    bags[0].on(Ping, () => readBody(bags[0].signal));
    bags[1].on(Ping, () => readBody(controller.signal));
    bags[2].on(Ping, () => readBody(bags[2].signal, new Error('timeout')));
    bus.emit(new Ping());
    for (const bag of bags) bag.dispose();
    controller.abort();
    await nextTask();
    expect(new Set(onError.mock.calls.map(([, { owner }]) => owner))).toEqual(
      new Set(['foreign', 'caused']),
    );
  });

  test.each([
    [
      'a thenable',
      // oxlint-disable-next-line unicorn/no-thenable
      () => ({ then: (_: unknown, reject: (error: unknown) => void) => reject('oops') }),
    ],
    ["another realm's promise", runInNewContext('async () => { throw "oops"; }')],
  ])('the rejection of %s goes to onError', async (_, handler) => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    bus.on(Ping, handler);
    bus.emit(new Ping());
    await nextTask();
    expect(onError).toHaveBeenCalledExactlyOnceWith('oops', expect.anything());
  });

  test.each(['destroy', 'off'])(
    "an entity's own handler that calls %s and then waits is judged by its own bag",
    async (act) => {
      const onError = vi.fn();
      const bus = new EventBus({ onError });
      const [entity, other] = [new Entity(bus), bus.bag()];
      entity.subscriptions.onSelf(Hit, function leave() {
        if (act === 'destroy') this.destroy();
        else this.subscriptions.off(Hit, leave);
        // This takes over the room of the one that has just ended.
        return other.next(Hit, { target: 1 });
      });
      bus.emit(new Hit(entity));
      other.dispose();
      await nextTask();
      expect(onError).toHaveBeenCalledTimes(act === 'destroy' ? 0 : 1);
    },
  );

  test('a handler is judged by its own bag although its bucket grew under it', async () => {
    const onError = vi.fn();
    const bus = new EventBus({ onError });
    const own = bus.bag();
    own.on(Ping, () => {
      for (let i = 0; i < 100; i++) bus.on(Ping, () => {});
      own.dispose();
      bus.on(Ping, () => {});
      return own.next(Ping);
    });
    bus.emit(new Ping());
    await nextTask();
    expect(onError).not.toHaveBeenCalled();
  });
});
