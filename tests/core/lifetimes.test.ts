import { Destroyed, Entity, EntityDestroyed, EventBus, type SubscriptionBag } from 'knell';
import { describe, expect, test, vi } from 'vitest';
import { allThrownBy, failWith, Hit, Ping, recorder } from '../support/fixtures.js';

const lifetime = true;

describe.each([{}, 0, '', Object.freeze({})])('the lifetime of %o', (owner) => {
  test('runs its cleanups, emits Destroyed, then drops the target, once', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const life = bus.bag(owner, { lifetime }).add(note('cleanup'));
    bus.on(Destroyed, ({ target }) => log.push(target), { target: owner });
    bus.on(Hit, note('hit'), { target: owner });
    bus.retain(new Hit(owner));
    life.dispose();
    life.dispose();
    expect(log).toEqual(['hit', 'cleanup', owner]);
    expect([bus.listenerCount(), bus.retained(Hit)]).toEqual([0, undefined]);
  });

  test('starts clean when it begins again: a turret does not hear the next life', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const first = bus.bag(owner, { lifetime });
    bus.on(Hit, note('turret'), { target: owner });
    bus.enqueue(new Hit(owner));
    first.dispose();
    bus.bag(owner, { lifetime }).onSelf(Hit, note('second'));
    bus.flush();
    bus.emit(new Hit(owner));
    expect(log).toEqual(['second']);
  });

  test('may begin again inside its own Destroyed, and the old life takes nothing of the new', () => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const first = bus.bag(owner, { lifetime });
    bus.on(Hit, note('old turret'), { target: owner });
    bus.on(Destroyed, note('old watcher'), { target: owner });
    bus.enqueue(new Hit(owner));
    function respawn() {
      bus.bag(owner, { lifetime }).onSelf(Hit, (hit) => log.push(hit.amount));
      bus.enqueue(new Hit(owner, 2));
    }
    bus.once(Destroyed, respawn, { priority: 1 });
    first.dispose();
    bus.flush();
    expect([log, bus.listenerCount()]).toEqual([['old watcher', 2], 1]);
  });
});

test('a listener that is added again for the next life of its source is kept', () => {
  const [bus, source] = [new EventBus(), new EventTarget()];
  const { log, note } = recorder();
  const [hud, draw] = [bus.bag(), note('hud')];
  hud.listen(source, 'go', draw).listen(source, 'go', note('old'));
  const first = bus.bag(source, { lifetime }).add(() => {
    bus.bag(source, { lifetime });
    hud.listen(source, 'go', draw);
  });
  first.dispose();
  source.dispatchEvent(new Event('go'));
  expect(log).toEqual(['hud']);
});

test.each<[string, (bag: SubscriptionBag, level: SubscriptionBag, respawn: () => void) => unknown]>(
  [
    ['a whileListening that stops', (bag, _, respawn) => bag.whileListening(() => respawn)],
    ['its own cleanup', (bag, _, respawn) => bag.add(respawn)],
    ["a younger sibling's cleanup", (_, level, respawn) => level.child().add(respawn)],
  ],
)(
  'a life that begins in %s keeps the subscriptions that target it, also by the same handler as before',
  (_, arrange) => {
    const bus = new EventBus();
    const { log, note } = recorder();
    const [level, hud, draw] = [bus.bag(), bus.bag(), note('hud')];
    const first = level.child(7, { lifetime });
    hud.on(Hit, draw, { target: 7 }).on(Hit, note('old'), { target: 7 });
    arrange(first, level, () => {
      bus.bag(7, { lifetime }).onSelf(Hit, note('new'));
      hud.on(Hit, draw, { target: 7 });
    });
    level.dispose();
    bus.emit(new Hit(7));
    expect(log).toEqual(['hud', 'new']);
  },
);

test("another owner's life, or one on another bus, may begin as one ends", () => {
  const [bus, other] = [new EventBus(), new EventBus()];
  const first = bus.bag(1, { lifetime });
  first.add(() => {
    other.bag(1, { lifetime });
    bus.bag(2, { lifetime });
    bus.on(Hit, () => {}, { target: 1 });
  });
  first.dispose();
  expect(bus.listenerCount()).toBe(0);
});

test('a child lifetime ends with its parent, before it, and one of a disposed parent never begins', () => {
  const bus = new EventBus();
  const ended: unknown[] = [];
  bus.on(Destroyed, ({ target }) => ended.push(target));
  const ship = bus.bag('ship', { lifetime });
  ship.child('gun', { lifetime });
  ship.child('paint');
  ship.child();
  ship.dispose();
  ship.child('late', { lifetime }).dispose();
  expect(ended).toEqual(['gun', 'ship']);
});

test('every step happens even if each earlier one throws', () => {
  const bus = new EventBus();
  const life = bus.bag(0, { lifetime }).add(failWith('cleanup'));
  bus.on(Destroyed, failWith('event'), { target: 0 });
  expect([allThrownBy(() => life.dispose()), bus.listenerCount()]).toEqual([
    ['cleanup', 'event'],
    0,
  ]);
});

test('a weak bag can be a lifetime', () => {
  const bus = new EventBus();
  const [owner, heard] = [{}, vi.fn()];
  const life = bus.bag(owner, { lifetime, weak: true });
  bus.on(Destroyed, heard, { target: owner });
  life.dispose();
  expect([heard.mock.calls.length, bus.listenerCount()]).toEqual([1, 0]);
});

test('an entity emits one event, which is a Destroyed', () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.on(Destroyed, heard);
  new Entity(bus).destroy();
  expect(heard).toHaveBeenCalledExactlyOnceWith(expect.any(EntityDestroyed));
});

test("any bag can be an entity's parent", () => {
  const bus = new EventBus();
  const scene = bus.bag();
  const entity = new Entity(scene);
  entity.subscriptions.on(Ping, vi.fn());
  scene.disable();
  expect([entity.bus === bus, bus.listenerCount()]).toEqual([true, 0]);
  scene.dispose();
  expect(entity.destroyed).toBe(true);
});

test("an entity's JSON is the user's own fields", () => {
  const bus = new EventBus();
  const entity = Object.assign(new Entity(new Entity(bus)), { health: 5 });
  entity.subscriptions.onSelf(Hit, vi.fn());
  const more = { bag: entity.subscriptions.child() };
  expect(JSON.stringify(Object.assign(entity, more))).toBe('{"health":5}');
  expect(JSON.stringify(Object.assign(bus, { name: 'ui' }))).toBe('{"name":"ui"}');
});

test.each([{ weak: true }, { lifetime: false }])('a bag with %j is no lifetime', (options) => {
  const bus = new EventBus();
  const [owner, heard] = [{}, vi.fn()];
  const aimed = bus.on(Destroyed, heard, { target: owner });
  bus.bag(owner, options).dispose();
  expect([heard.mock.calls, aimed.active]).toEqual([[], true]);
});
