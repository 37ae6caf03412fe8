import { Entity, EntityDestroyed, EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { allThrownBy, failWith, Hit, Ping, recorder } from '../support/fixtures.js';

class Actor extends Entity {
  pings = 0;
  farewell = () => {};

  constructor(parent: EventBus | Entity) {
    super(parent);
    this.subscriptions.on(Ping, this.onPing);
  }

  onPing() {
    this.pings++;
  }

  protected override onDestroy() {
    this.farewell();
  }
}

test.each<[string, (actor: Actor) => void]>([
  ['destroy', (actor) => actor.destroy()],
  ['Symbol.dispose', (actor) => actor[Symbol.dispose]()],
  ['disposing its bag', (actor) => actor.subscriptions.dispose()],
])('%s runs the cleanups, the hook and the event, then drops the target, once', (_, act) => {
  const bus = new EventBus();
  const { log, note } = recorder();
  const actor = new Actor(bus);
  actor.subscriptions.add(note('cleanup'));
  actor.farewell = () => void [log.push('hook'), act(actor)];
  bus.on(EntityDestroyed, note('event'), { target: actor });
  bus.on(Hit, note('hit'), { target: actor });
  expect(actor.destroyed).toBe(false);
  act(actor);
  act(actor);
  expect([log, actor.destroyed]).toEqual([['cleanup', 'hook', 'event'], true]);
  expect(bus.listenerCount()).toBe(0);
});

test('every step happens even if each earlier one throws', () => {
  const bus = new EventBus();
  const actor = new Actor(bus);
  actor.subscriptions.add(failWith('cleanup'));
  actor.farewell = failWith('hook');
  bus.on(EntityDestroyed, failWith('event'), { target: actor });
  expect(allThrownBy(() => actor.destroy())).toEqual(['cleanup', 'hook', 'event']);
  expect(bus.listenerCount()).toBe(0);
});

test('an entity that is destroyed mid-dispatch does not get the event', () => {
  const bus = new EventBus();
  bus.on(Ping, () => doomed.destroy());
  const [doomed, survivor] = [new Actor(bus), new Actor(bus)];
  bus.emit(new Ping());
  expect([doomed.pings, survivor.pings]).toEqual([0, 1]);
});

test('a scene pauses its children, and each keeps its own switch', () => {
  const bus = new EventBus();
  const scene = new Entity(bus);
  const [awake, asleep] = [new Actor(new Entity(scene)), new Actor(scene)];
  asleep.disable();
  scene.disable();
  bus.emit(new Ping());
  expect([scene.enabled, awake.enabled]).toEqual([false, true]);
  scene.enable();
  bus.emit(new Ping());
  expect([awake.pings, asleep.pings, awake.bus === bus]).toEqual([1, 0, true]);
});

test('a scene ends its children first, newest first', () => {
  const bus = new EventBus();
  const scene = new Entity(bus);
  const room = new Entity(scene);
  const order = [new Actor(scene), new Actor(room), room, scene];
  const heard: number[] = [];
  bus.on(EntityDestroyed, ({ target }) => heard.push(order.indexOf(target)));
  scene.destroy();
  expect(heard).toEqual([0, 1, 2, 3]);
});

test('a child of a destroyed parent is born destroyed', () => {
  const bus = new EventBus();
  const scene = new Entity(bus);
  scene.destroy();
  const heard = vi.fn();
  bus.on(EntityDestroyed, heard);
  const actor = new Actor(scene);
  actor.destroy();
  expect([actor.destroyed, actor.subscriptions.size, heard.mock.calls]).toEqual([true, 0, []]);
});

test('an entity destroyed in its own handler runs each cleanup once', () => {
  const bus = new EventBus();
  const cleanup = vi.fn();
  const entity = new Entity(bus);
  entity.subscriptions.add(cleanup).onSelf(Hit, entity.destroy).on(Hit, entity.destroy);
  bus.emit(new Hit(entity));
  expect(cleanup).toHaveBeenCalledOnce();
});

test('after 100 restarts of a scene, each event is received once and the count is back', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  for (let restart = 1; restart <= 100; restart++) {
    const scene = new Entity(bus);
    new Entity(scene).subscriptions.on(Ping, heard);
    bus.emit(new Ping());
    scene.destroy();
    expect([heard.mock.calls.length, bus.listenerCount()]).toEqual([restart, 0]);
  }
});
