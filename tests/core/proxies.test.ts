/** Knell's objects in reactive state, with the real libraries. */
import { Entity, EventBus, SubscriptionTable } from 'knell';
import { after } from 'knell/time';
import { observable } from 'mobx';
import { proxy } from 'valtio/vanilla';
import { describe, expect, test, vi } from 'vitest';
import { computed, reactive, ref } from 'vue';
import { Attack, Hit, Ping, thrownBy } from '../support/fixtures.js';

const handler = () => {};
type Keep = <State extends object>(state: State) => State;

/** What a library does that wraps whatever it meets. */
const wrapAll: Keep = (state) =>
  new Proxy(state, {
    get(target, key, receiver) {
      const value: unknown = Reflect.get(target, key, receiver);
      return typeof value === 'object' && value !== null ? wrapAll(value) : value;
    },
  });

const LIBRARIES: [string, Keep][] = [
  ["Vue's reactive", (state) => reactive(state) as never],
  ["Vue's ref", (state) => ref(state).value as never],
  ['Valtio', proxy],
  ['MobX', (state) => observable(state)],
];

test.each([...LIBRARIES, ['any proxy', wrapAll] as const])(
  'a subscription disposed through %s ends, and nothing else changes',
  (_, keep) => {
    const bus = new EventBus();
    const [entity, heard] = [new Entity(bus), vi.fn()];
    entity.subscriptions.onSelf(Hit, heard);
    const state = keep({
      handles: [
        bus.on(Hit, handler, { target: entity }),
        bus.whileObserved(Ping, handler),
        entity.subscriptions.whileListening(handler),
        after(entity, 5, handler),
      ],
    });
    for (const handle of state.handles) handle.dispose();
    bus.emit(new Hit(entity));
    expect(state.handles.filter((handle) => handle.active)).toEqual([]);
    expect([heard.mock.calls.length, bus.listenerCount()]).toEqual([1, 1]);
  },
);

describe.each(LIBRARIES)('in %s', (_, keep) => {
  test('a bus, a bag, a table and an entity all work', () => {
    const bus = new EventBus();
    const heard = vi.fn();
    const table = new SubscriptionTable<object>().on(Ping, heard).onSelf(Hit, heard);
    const hero = new Entity(bus);
    const state = keep({ bus, hero, table, bag: bus.bag() });
    state.hero.subscriptions.attach(state.table).moveTo(state.bag);
    const pet = new Entity(state.hero);
    state.bus.emit(new Hit(hero));
    state.hero.disable();
    state.bus.emit(new Ping());
    state.hero.enable();
    state.bus.emit(new Ping());
    state.hero.destroy();
    state.bus.emit(new Ping());
    expect([heard.mock.calls.length, hero.destroyed, pet.destroyed]).toEqual([2, true, true]);
    expect(bus.listenerCount()).toBe(0);
  });
});

test("an entity's own fields stay reactive in Vue", () => {
  const hero = reactive(Object.assign(new Entity(new EventBus()), { health: 5 }));
  const label = computed(() => `${hero.health} hp`);
  expect(label.value).toBe('5 hp');
  hero.health = 4;
  expect(label.value).toBe('4 hp');
});

function everything() {
  const bus = new EventBus();
  const hero = new Entity(bus);
  return {
    bus,
    hero,
    bag: hero.subscriptions.on(Ping, handler),
    table: new SubscriptionTable(),
    attack: new Attack(),
  };
}
type All = ReturnType<typeof everything>;

test.each<[string, (proxied: All, raw: All) => unknown]>([
  ['EventBus', ({ bus }) => bus.emit(new Ping())],
  ['EventBus', ({ bus }) => bus.on(Ping, handler)],
  ['EventBus', ({ bus }) => bus.next(Ping)],
  ['EventBus', ({ bus }) => bus.clear()],
  ['EventBus', ({ bus }) => new Entity(bus)],
  ['EventBus', ({ bus }, { bag }) => bag.moveTo(bus)],
  ['SubscriptionBag', ({ bag }) => bag.disable()],
  ['SubscriptionBag', ({ bag }) => bag.add(handler)],
  ['SubscriptionBag', ({ bag }) => bag.signal],
  ['SubscriptionBag', ({ bag }) => bag.child()],
  ['SubscriptionBag', ({ bag }, { bus }) => bus.bag().moveTo(bag)],
  ['SubscriptionBag', ({ hero }) => hero.destroy()],
  ['SubscriptionBag', ({ hero }) => new Entity(hero)],
  ['SubscriptionBag', ({ hero }) => after(hero, 1, handler)],
  ['SubscriptionTable', ({ table }, { bag }) => bag.attach(table)],
  ['CancelableEvent', ({ attack }) => attack.cancel()],
  ['CancelableEvent', ({ attack }) => attack.canceled],
])('case %#: any other proxy of a %s is refused by name, before anything changes', (kind, act) => {
  const raw = everything();
  expect(thrownBy(() => act(wrapAll(raw), raw))).toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(`Knell got a proxy of its ${kind}`),
  });
  expect([raw.bag.listening, raw.bus.listenerCount()]).toEqual([true, 1]);
});

test('dispose works apart from its handle', () => {
  const bus = new EventBus();
  const { dispose } = bus.on(Ping, handler);
  dispose();
  expect(bus.listenerCount()).toBe(0);
});
