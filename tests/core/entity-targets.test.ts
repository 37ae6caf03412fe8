/** An entity keeps the subscriptions that target it in its own way, and must route as any other target does. */
import { Entity, EventBus, type EventBusOptions } from 'knell';
import { expect, test, vi } from 'vitest';
import { failWith, Hit, nextTask, recorder } from '../support/fixtures.js';

const PRIORITIES = Array.from({ length: 12 }, (_, index) => -index);

function targetedManyTimes() {
  const bus = new EventBus();
  const target = new Entity(bus);
  const { log, note } = recorder();
  const subscribe = (priority: number) => bus.on(Hit, note(priority), { target, priority });
  const heard = () => (bus.emit(new Hit(target)), log.splice(0));
  return { bus, target, subscribe, heard, handles: PRIORITIES.map(subscribe) };
}

test.each(PRIORITIES)(
  'of many that target an entity, the one at %i ends and returns alone',
  (one) => {
    const { subscribe, heard, handles } = targetedManyTimes();
    handles[PRIORITIES.indexOf(one)]!.dispose();
    expect(heard()).toEqual(PRIORITIES.filter((each) => each !== one));
    subscribe(one);
    subscribe(one);
    expect(heard()).toEqual([...PRIORITIES, one].sort((a, b) => b - a));
  },
);

test.each<[string, (bus: EventBus, target: Entity) => void]>([
  ['destroy', (_, target) => target.destroy()],
  ['bus.clear', (bus) => bus.clear()],
  [
    'dropTarget under a weak bag',
    (bus, target) => [bus.bag(target, { weak: true }), bus.dropTarget(target)],
  ],
])('%s ends every subscription that targets an entity', (_, act) => {
  const { bus, target, heard } = targetedManyTimes();
  act(bus, target);
  expect([heard(), bus.listenerCount(), bus.hasListeners(Hit, target)]).toEqual([[], 0, false]);
});

test('a weak bag on an entity leaves the subscriptions that target it working', () => {
  const { bus, target, heard } = targetedManyTimes();
  bus.bag(target, { weak: true });
  expect(heard()).toEqual(PRIORITIES);
});

test('a proxy, an heir or a copy of an entity is another target', () => {
  const { bus, target } = targetedManyTimes();
  const lookalikes = [new Proxy(target, {}), Object.create(target), Object.assign({}, target)];
  expect(lookalikes.map((each) => bus.hasListeners(Hit, each))).toEqual([false, false, false]);
});

test('a frozen entity can be a target', () => {
  const bus = new EventBus();
  const target = Object.freeze(new Entity(bus));
  const heard = vi.fn();
  bus.once(Hit, heard, { target });
  bus.emit(new Hit(target));
  expect([heard.mock.calls.length, bus.listenerCount()]).toEqual([1, 0]);
});

test('two buses may target one entity, and each keeps to its own', () => {
  const { target, heard } = targetedManyTimes();
  const other = new EventBus();
  const elsewhere = vi.fn();
  other.on(Hit, elsewhere, { target });
  other.emit(new Hit(target));
  other.dropTarget(target);
  expect([heard(), elsewhere.mock.calls.length]).toEqual([PRIORITIES, 1]);
});

function listeningToItself(handler: () => unknown, options?: EventBusOptions) {
  const bus = new EventBus(options);
  const entity = new Entity(bus);
  entity.subscriptions.onSelf(Hit, handler);
  return { bus, entity };
}

test.each<[string, (entity: Entity) => unknown]>([
  ['disables', (entity) => entity.disable()],
  ['disables and enables', (entity) => [entity.disable(), entity.enable()]],
  ['destroys', (entity) => entity.destroy()],
])('an entity misses its event if an earlier handler %s it', (_, act) => {
  const heard = vi.fn();
  const { bus, entity } = listeningToItself(heard);
  bus.on(Hit, () => act(entity), { priority: 1 });
  bus.emit(new Hit(entity));
  expect(heard).not.toHaveBeenCalled();
});

test('an entity still receives its own events, once and first, when another targets it', () => {
  const { log, note } = recorder();
  const { bus, entity } = listeningToItself(note('itself'));
  bus.on(Hit, note('other'), { target: entity });
  bus.emit(new Hit(entity));
  expect(log).toEqual(['itself', 'other']);
});

test.each([failWith('oops'), () => Promise.reject('oops')])(
  "an entity's own handler fails into onError, with the entity as owner",
  async (handler) => {
    const onError = vi.fn();
    const { bus, entity } = listeningToItself(handler, { onError });
    const event = new Hit(entity);
    bus.emit(event);
    await nextTask();
    expect(onError).toHaveBeenCalledExactlyOnceWith('oops', { event, handler, owner: entity });
  },
);
