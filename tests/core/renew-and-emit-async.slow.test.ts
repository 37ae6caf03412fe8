import { EventBus, Tick } from 'knell';
import { expect, test } from 'vitest';
import { Ping } from '../support/fixtures.js';
import { bytesKeptBy, FLAT_BYTES, isFreed } from '../support/memory.js';

const idle = () => {};

test('a bag does not grow when one key is renewed, or the children of many keys end', async () => {
  const bag = new EventBus().bag();
  const kept = await bytesKeptBy(() => {
    for (let i = 0; i < 100_000; i++) {
      bag.renew('state').on(Ping, idle);
      bag.renew(i).dispose();
    }
  });
  expect([kept < FLAT_BYTES, bag.disposed]).toEqual([true, false]);
});

test('a key is freed once its child has ended, or if the parent was already disposed', async () => {
  const bag = new EventBus().bag();
  const renewAndEnd = () => {
    const key = {};
    bag.renew(key).dispose();
    return key;
  };
  expect(await isFreed(renewAndEnd)).toBe(true);
  bag.dispose();
  expect([await isFreed(renewAndEnd), bag.disposed]).toEqual([true, true]);
});

test('the renewed child of a weak bag does not keep the owner', async () => {
  const bus = new EventBus();
  const make = () => {
    const owner = {};
    bus.bag(owner, { weak: true }).renew('state').on(Ping, idle);
    return owner;
  };
  expect([await isFreed(make), bus.emit(new Ping())]).toEqual([true, true]);
});

test.each([
  ['is fulfilled', async () => {}],
  ['is rejected', () => Promise.reject('oops')],
])("emitAsync keeps no event once a handler's promise %s", async (_, handler) => {
  const bus = new EventBus({ onError: idle });
  const bag = bus.bag().on(Ping, handler);
  const make = () => {
    const event = new Ping();
    void bus.emitAsync(event);
    return event;
  };
  expect([await isFreed(make), bag.size]).toEqual([true, 1]);
});

test('emitAsync keeps no owner whose bag was disposed during the wait', async () => {
  const bus = new EventBus();
  let result!: Promise<boolean>;
  const make = () => {
    const bag = bus.bag({}).on(Ping, () => new Promise(idle));
    result = bus.emitAsync(new Ping());
    bag.dispose();
    return bag.owner;
  };
  expect([await isFreed(make), await result, bus.listenerCount()]).toEqual([true, true, 0]);
});

test('a bus with a time scale keeps no tick after its emit', async () => {
  const bus = new EventBus();
  bus.bag().on(Tick, idle).timeScale = 0.5;
  const make = () => {
    const tick = new Tick(16);
    bus.emit(tick);
    return tick;
  };
  expect([await isFreed(make), bus.listenerCount()]).toEqual([true, 1]);
});

test('a cleared bus keeps no owner that has renewed an object as a key', async () => {
  const bus = new EventBus();
  const isCollected = await isFreed(() => {
    const { owner } = bus.bag({}).renew({});
    bus.clear();
    return owner;
  });
  expect(isCollected).toBe(true);
  expect(bus.listenerCount()).toBe(0);
});
